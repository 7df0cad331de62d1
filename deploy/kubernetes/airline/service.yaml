apiVersion: v1
kind: Service
metadata:
  name: airline
spec:
  selector: { app.kubernetes.io/name: airline-sar }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
# This name has an address for each replica, so a coordinator can spread its calls.
apiVersion: v1
kind: Service
metadata:
  name: airline-replicas
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: airline-sar }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
