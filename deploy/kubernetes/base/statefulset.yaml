apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coverstream
spec:
  serviceName: coverstream-pods
  replicas: 2
  # One pod's restore must not keep the others from starting.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: coverstream
  template:
    metadata:
      labels:
        app.kubernetes.io/name: coverstream
    spec:
      # The links of our own Services would be variables that the job reads as settings.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # The job takes up to 25 s to commit and close.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      # A standby on the same node would be lost with it.
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: coverstream
      containers:
        - name: job
          image: coverstream:1.2.0
          args: [run]
          envFrom:
            - configMapRef:
                name: coverstream
            # Credentials for Kafka and the registry, under the names of their variables.
            - secretRef:
                name: coverstream
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: COVERSTREAM_GROUP_INSTANCE_ID
              value: $(POD_NAME)
            # A name, since a static member returns with a new address and with no rebalance.
            - name: COVERSTREAM_HTTP_ADVERTISED_HOST
              value: $(POD_NAME).coverstream-pods.$(POD_NAMESPACE).svc
            # Named here so that a pod does not start without it.
            - name: COVERSTREAM_HTTP_TOKEN
              valueFrom:
                secretKeyRef:
                  name: coverstream
                  key: COVERSTREAM_HTTP_TOKEN
          ports:
            - name: http
              containerPort: 8080
          # Waits for the JVM only: liveness passes through restores, however long.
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
          # A brief rebalance does not take a pod out of the Service.
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 3
          resources:
            requests:
              cpu: "1"
              memory: 2Gi
            limits:
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: state
              mountPath: /var/lib/coverstream
            # RocksDB unpacks its native library here.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
