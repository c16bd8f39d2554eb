// Checks files against their schemas, and prints the kind of each. DeployToolsIT runs it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import dockerfile from 'dockerfile-utils';
import { parseAllDocuments } from 'yaml';

const read = (path) => readFileSync(path, 'utf8');

for (const path of process.env.MANIFESTS.split(' ')) {
  for (const document of parseAllDocuments(read(path))) {
    assert.deepEqual(document.errors, [], path);
    const { apiVersion, kind, ...rest } = document.toJS();
    const library = apiVersion.startsWith('keda.sh/') ? '@kubernetes-models/keda' : 'kubernetes-models';
    const Model = (await import(`${library}/${apiVersion}/${kind}`))[kind];
    new Model(rest).validate();
    assert.throws(() => new Model({ ...rest, spec: 1 }).validate());
    console.log(kind);
  }
}

assert.deepEqual(dockerfile.validate(read('deploy/Dockerfile')), []);
console.log('Dockerfile');

const api = new Validator();
assert.deepEqual(await api.validate(read('src/main/resources/io/coverstream/http/openapi.json')), { valid: true });
api.resolveRefs();
console.log('OpenAPI');
