//! Mutual TLS: who may call what.

use std::sync::Arc;

use crate::common::{Desk, Service};
use prost::Message;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use tailpact_proto::{DESCRIPTORS, airline::v1 as airline, coordinator::v1 as coordinator};
use tailpact_service_runtime::{Dialer, IdentityArgs};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};
use tokio_rustls::{
    TlsConnector,
    rustls::{
        ClientConfig, RootCertStore,
        pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    },
};
use tonic::{Code, Request, Status, client::Grpc};
use tonic_prost::ProstCodec;

/// All three served with TLS. The airline also trusts an authority with two tools, ann and bob.
struct Site {
    desk: Desk,
    services: [(&'static str, Service); 3],
}

#[derive(Debug, PartialEq)]
enum Met {
    Admitted,
    NoCertificate,
    WrongRole,
    HungUp,
}

impl Site {
    fn new() -> Self {
        let desk = Desk::new();
        desk.succeed("tailpact certs case");
        desk.succeed("tailpact certs foreign");
        let named = |name: &str| {
            let mut params = CertificateParams::default();
            params.distinguished_name.push(DnType::CommonName, name);
            params
        };
        let mut params = named("planning department");
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        let department =
            CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap();
        desk.write("department.pem", department.pem());
        for (file, subject) in [("ann", "ann"), ("ann-renewed", "ann"), ("bob", "bob")] {
            let key = KeyPair::generate().unwrap();
            desk.write(
                &format!("{file}.pem"),
                named(subject).signed_by(&key, &department).unwrap().pem(),
            );
            desk.write(&format!("{file}.key"), key.serialize_pem());
        }
        let tls_options = |party| {
            format!(
                "--tls-cert case/{party}/tls/service.pem --tls-key case/{party}/tls/service.key --owner-ca department.pem"
            )
        };
        let company = |program, party| {
            let trusts = format!(
                "--owner-ca case/{party}/tls/{party}-ca.pem --coordinator-ca case/{party}/tls/coordinator-ca.pem"
            );
            (
                party,
                Service::start(
                    &desk,
                    &format!(
                        "{program} serve case/{party} {} {trusts} --time-limit 0.001",
                        tls_options(party)
                    ),
                ),
            )
        };
        let (airline, provider) =
            (company("airline-sar", "airline"), company("provider-msp", "provider"));
        let [airline_ca, provider_ca] =
            ["airline", "provider"].map(|party| format!("case/coordinator/tls/{party}-ca.pem"));
        let peers = format!(
            "--airline {} --airline-ca {airline_ca} --provider {} --provider-ca {provider_ca}",
            airline.1.address, provider.1.address
        );
        let line = format!(
            "tailpact serve {peers} {} --owner-ca {airline_ca},{provider_ca} --max-rounds 1",
            tls_options("coordinator")
        );
        let coordinator = ("coordinator", Service::start(&desk, &line));
        Self { desk, services: [airline, provider, coordinator] }
    }

    fn find(&self, party: &str) -> (&str, std::path::PathBuf) {
        let service = &self.services.iter().find(|service| service.0 == party).unwrap().1;
        (&service.address, self.desk.path(&format!("case/{party}/tls/{party}-ca.pem")))
    }

    /// `holder` names a certificate and its key, or is empty.
    async fn rpc<Q: Message + 'static, R: Message + Default + 'static>(
        &self,
        holder: &str,
        party: &str,
        path: &str,
        request: Q,
    ) -> Result<R, Status> {
        let (address, authority) = self.find(party);
        let mut identity = IdentityArgs::default();
        [identity.tls_cert, identity.tls_key] = ["pem", "key"]
            .map(|kind| (!holder.is_empty()).then(|| self.desk.path(&format!("{holder}.{kind}"))));
        let mut client = Grpc::new(
            Dialer { identity: Some(&identity), authority: Some(&authority) }
                .channel(address)
                .unwrap(),
        );
        client.ready().await.map_err(|error| Status::from_error(error.into()))?;
        Ok(client
            .unary(Request::new(request), path.parse().unwrap(), ProstCodec::default())
            .await?
            .into_inner())
    }

    /// The whole response; empty if the server hung up.
    async fn http(&self, holder: &str, party: &str, route: &str) -> String {
        let (address, authority) = self.find(party);
        let mut roots = RootCertStore::empty();
        roots.add(CertificateDer::from_pem_file(authority).unwrap()).unwrap();
        #[allow(deprecated)] // The one provider that is compiled in will do.
        let config = ClientConfig::builder().with_root_certificates(roots);
        let config = match CertificateDer::from_pem_file(self.desk.path(&format!("{holder}.pem"))) {
            Ok(cert) => config
                .with_client_auth_cert(
                    vec![cert],
                    PrivateKeyDer::from_pem_file(self.desk.path(&format!("{holder}.key"))).unwrap(),
                )
                .unwrap(),
            Err(_) => config.with_no_client_auth(),
        };
        let mut response = String::new();
        let exchange = async {
            let stream = TcpStream::connect(address).await?;
            let mut stream = TlsConnector::from(Arc::new(config))
                .connect("localhost".try_into().unwrap(), stream)
                .await?;
            stream.write_all(format!("{route} HTTP/1.0\r\n\r\n").as_bytes()).await?;
            stream.read_to_string(&mut response).await
        };
        let _ = exchange.await;
        response
    }

    async fn meet(&self, holder: &str, party: &str, route: &str) -> Met {
        if route.starts_with('/') {
            return match self.rpc::<(), ()>(holder, party, route, ()).await {
                Err(status) if std::error::Error::source(&status).is_some() => Met::HungUp,
                Err(status) if status.code() == Code::Unauthenticated => Met::NoCertificate,
                Err(status) if status.code() == Code::PermissionDenied => Met::WrongRole,
                Err(status) if status.code() == Code::Unimplemented => {
                    panic!("{party} has no {route}")
                }
                _ => Met::Admitted,
            };
        }
        match self.http(holder, party, route).await.split(' ').nth(1) {
            None => Met::HungUp,
            Some("401") => Met::NoCertificate,
            Some("403") => Met::WrongRole,
            Some(_) => Met::Admitted,
        }
    }
}

#[tokio::test]
async fn every_rpc_and_route_against_every_role() {
    let site = Site::new();
    let files = prost_types::FileDescriptorSet::decode(DESCRIPTORS).unwrap().file;
    for party in ["airline", "provider", "coordinator"] {
        let package = format!("tailpact.{party}.v1");
        let services =
            files.iter().filter(|file| file.package() == package).flat_map(|file| &file.service);
        let rpcs = services.flat_map(|service| {
            service
                .method
                .iter()
                .map(|method| format!("/{package}.{}/{}", service.name(), method.name()))
        });
        let open = ["/grpc.health.v1.Health/Check", "GET /healthz", "GET /readyz"];
        let reflection = ["v1", "v1alpha"].map(|version| {
            format!("/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo")
        });
        let http = [
            "GET /metrics",
            "GET /v1/negotiations",
            "GET /v1/negotiations/n",
            "DELETE /v1/negotiations/n",
        ];
        let routes: Vec<String> = rpcs
            .chain(open.into_iter().chain(http).map(String::from))
            .chain(reflection.clone())
            .collect();
        assert!(routes.len() >= 15);
        for route in &routes {
            let any_role = open.contains(&route.as_str()) || reflection.contains(route);
            let role = |may: bool| if may || any_role { Met::Admitted } else { Met::WrongRole };
            let negotiating = ["Negotiation", "Baseline", "Booking", "Promise"]
                .iter()
                .any(|name| route.contains(&format!(".{name}Service/")));
            let tool = |company| {
                if party == company || party == "coordinator" {
                    role(!negotiating)
                } else {
                    Met::HungUp
                }
            };
            let table = [
                (
                    "",
                    if open.contains(&route.as_str()) { Met::Admitted } else { Met::NoCertificate },
                ),
                ("case/airline/tls/tool", tool("airline")),
                ("case/provider/tls/tool", tool("provider")),
                (
                    "case/coordinator/tls/service",
                    if party == "coordinator" { Met::HungUp } else { role(negotiating) },
                ),
                ("case/airline/tls/service", Met::HungUp),
                ("foreign/airline/tls/tool", Met::HungUp),
                ("foreign/coordinator/tls/service", Met::HungUp),
            ];
            for (holder, expected) in table {
                assert_eq!(
                    site.meet(holder, party, route).await,
                    expected,
                    "{holder:?} calling {route} at the {party}"
                );
            }
        }
    }
}

#[tokio::test]
async fn one_client_cannot_read_or_steer_anothers_negotiation() {
    const PLANNING: &str = "/tailpact.airline.v1.PlanningService";
    const COORDINATOR: &str = "/tailpact.coordinator.v1.CoordinatorService";
    let site = Site::new();
    let case = Some(
        airline_sar::Folder::read(&site.desk.path("case/airline"), None).unwrap().case().clone(),
    );
    let submitted: airline::SubmitCaseResponse = site
        .rpc(
            "ann",
            "airline",
            &format!("{PLANNING}/SubmitCase"),
            airline::SubmitCaseRequest { case },
        )
        .await
        .unwrap();
    let options = Some(tailpact_proto::exchange::v1::SolveOptions {
        time_limit_seconds: Some(1e6),
        ..Default::default()
    });
    let start = coordinator::StartNegotiationRequest {
        negotiation_id: "n".into(),
        airline_case_id: submitted.case_id.clone(),
        options,
        ..Default::default()
    };
    let started = async |holder| {
        site.rpc::<_, ()>(
            holder,
            "coordinator",
            &format!("{COORDINATOR}/StartNegotiation"),
            start.clone(),
        )
        .await
    };
    started("ann").await.unwrap();
    assert_eq!(started("bob").await.unwrap_err().code(), Code::AlreadyExists);

    // Each of these requests has the id as its first field.
    let named = |id: &str| airline::GetPlanRequest { negotiation_id: id.to_owned() };
    let call = async |holder, party, path: &str, id: &str| {
        site.rpc::<_, ()>(holder, party, path, named(id)).await.map_err(|status| status.code())
    };
    for method in ["Watch", "Get", "Cancel", "Delete"] {
        assert_eq!(
            call("bob", "coordinator", &format!("{COORDINATOR}/{method}Negotiation"), "n").await,
            Err(Code::NotFound)
        );
    }
    assert_eq!(
        call("ann-renewed", "coordinator", &format!("{COORDINATOR}/CancelNegotiation"), "n").await,
        Ok(())
    );
    for (method, id) in [
        ("GetPlan", "n"),
        ("ChallengePlan", "n"),
        ("DeleteNegotiation", "n"),
        ("DeleteCase", &submitted.case_id),
    ] {
        assert_eq!(
            call("bob", "airline", &format!("{PLANNING}/{method}"), id).await,
            Err(Code::NotFound)
        );
    }
    for party in ["airline", "coordinator"] {
        assert!(
            site.http("bob", party, "GET /v1/negotiations")
                .await
                .ends_with(r#"{"negotiations":[]}"#)
        );
        for route in
            ["GET /v1/negotiations/n", "GET /v1/negotiations/n/report", "DELETE /v1/negotiations/n"]
        {
            assert!(site.http("bob", party, route).await.contains(" 404 "));
        }
        for route in ["GET /v1/negotiations", "GET /v1/negotiations/n"] {
            assert!(site.http("ann", party, route).await.contains("OUTCOME_CANCELLED"));
        }
        assert!(site.http("ann", party, "DELETE /v1/negotiations/n").await.contains(" 204 "));
        assert!(site.http("ann", party, "GET /v1/negotiations/n").await.contains(" 404 "));
    }
    let metrics = site.http("ann", "airline", "GET /metrics").await;
    assert!(
        metrics.contains(&format!(
            "tailpact_calls_total{{method=\"{PLANNING}/SubmitCase\",code=\"Ok\"}} 1"
        )),
        "{metrics}"
    );
}

#[test]
fn plain_text_beyond_loopback_needs_a_flag() {
    let desk = Desk::new();
    // Both are refused before any socket is opened.
    assert!(desk.fail("provider-msp serve --listen 0.0.0.0:0").contains("--allow-plaintext"));
    assert!(
        desk.fail(
            "tailpact negotiate --airline 127.0.0.1:1 --provider provider.invalid:1 --out out"
        )
        .contains("--allow-plaintext")
    );
}

#[test]
fn a_service_with_the_wrong_certificate_is_not_trusted() {
    let site = Site::new();
    let (address, _) = site.find("airline");
    site.desk.succeed(&format!("tailpact health {address} --ca case/airline/tls/airline-ca.pem"));
    let peers = format!(
        "--airline {address} --airline-ca foreign/airline/tls/airline-ca.pem --provider 127.0.0.1:1"
    );
    let message = site.desk.fail(&format!("tailpact negotiate {peers} --out out"));
    assert!(message.contains(&format!("TLS with the airline at {address} failed")), "{message}");
}
