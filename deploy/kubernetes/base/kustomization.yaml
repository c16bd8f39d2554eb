apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - services.yaml
  - disruption-budget.yaml
# The name gets a digest of the contents, so a changed setting rolls the pods.
configMapGenerator:
  - name: coverstream
    envs:
      - settings.env
