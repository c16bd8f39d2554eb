# One standby covers the loss of one pod.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coverstream
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: coverstream
