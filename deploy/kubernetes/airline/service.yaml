apiVersion: v1
kind: Service
metadata:
  name: airline
spec:
  selector: { app.kubernetes.io/name: airline-sar }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
