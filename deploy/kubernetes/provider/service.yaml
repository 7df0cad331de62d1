apiVersion: v1
kind: Service
metadata:
  name: provider
spec:
  selector: { app.kubernetes.io/name: provider-msp }
  ports:
    - { name: grpc, port: 50052, targetPort: grpc }
