apiVersion: v1
kind: Service
metadata:
  name: provider
spec:
  selector: { app.kubernetes.io/name: provider-msp }
  ports:
    - { name: grpc, port: 50052, targetPort: grpc }
---
# This name has an address for each replica, so a coordinator can spread its calls.
apiVersion: v1
kind: Service
metadata:
  name: provider-replicas
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: provider-msp }
  ports:
    - { name: grpc, port: 50052, targetPort: grpc }
