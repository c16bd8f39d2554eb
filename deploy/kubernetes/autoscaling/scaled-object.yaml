apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: coverstream
spec:
  scaleTargetRef:
    kind: StatefulSet
    name: coverstream
  # Two for the standby. Past the partition count, a pod has no work.
  minReplicaCount: 2
  maxReplicaCount: 4
  advanced:
    horizontalPodAutoscalerConfig:
      # Each change moves state, so changes are few.
      behavior:
        scaleUp:
          stabilizationWindowSeconds: 300
        scaleDown:
          stabilizationWindowSeconds: 1800
          policies:
            - type: Pods
              value: 1
              periodSeconds: 600
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: COVERSTREAM_BOOTSTRAP_SERVERS
        consumerGroup: coverstream
        topic: hyperedges
        lagThreshold: "500000"
        offsetResetPolicy: earliest
