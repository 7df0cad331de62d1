apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  selector: { app.kubernetes.io/name: tailpact }
  ports:
    - { name: grpc, port: 50050, targetPort: grpc }
