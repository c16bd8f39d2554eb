# The base, scaled on lag. Needs KEDA in the cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - scaled-object.yaml
patches:
  # Else each apply would undo the autoscaler's choice.
  - target:
      kind: StatefulSet
    patch: |-
      - op: remove
        path: /spec/replicas
