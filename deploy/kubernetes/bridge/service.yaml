# For Prometheus to reach each pod, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: coverstream-bridge
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: coverstream-bridge
  ports:
    - name: http
      port: 8080
      targetPort: http
