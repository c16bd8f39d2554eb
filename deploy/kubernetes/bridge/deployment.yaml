# A bridge keeps its offsets and any rows in Kafka, so its pods need no lasting volume and no lasting name.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: coverstream-bridge
spec:
  # More pods share the source topic's partitions.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: coverstream-bridge
  template:
    metadata:
      labels:
        app.kubernetes.io/name: coverstream-bridge
    spec:
      # The links of our own Services would be variables that the bridge reads as settings.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # The bridge takes up to 25 s to commit and close.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: bridge
          image: coverstream:1.2.0
          args:
            - bridge
            - --from=signups
            - --nodes=/skills
            - --id=/worker
            - --hypergraph=shifts
          # The job's settings, which name its topics, and its credentials.
          envFrom:
            - configMapRef:
                name: coverstream
            - secretRef:
                name: coverstream
          env:
            # These pods have no lasting names, so a long session would only delay a take-over.
            - name: COVERSTREAM_SESSION_TIMEOUT_MS
              value: "8000"
            # For --table, whose store must fit in the pod's memory beside the heap.
            - name: COVERSTREAM_ROCKSDB_BYTES
              value: "67108864"
            - name: COVERSTREAM_STATE_DIR
              value: /tmp/state
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 3
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 3
          resources:
            requests:
              cpu: 250m
              memory: 768Mi
            limits:
              memory: 768Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # Kafka's compression codecs unpack their native libraries here, and --table has its rows.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
