# For people and programs: any ready pod answers for any hypergraph.
apiVersion: v1
kind: Service
metadata:
  name: coverstream
spec:
  selector:
    app.kubernetes.io/name: coverstream
  ports:
    - name: http
      port: 8080
      targetPort: http
---
# For the pods to reach each other, and for Prometheus to reach each, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: coverstream-pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: coverstream
  ports:
    - name: http
      port: 8080
      targetPort: http
