//! Who counts as one client of a provider that several airlines' coordinators call.

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DistinguishedName, DnType, IsCa, KeyPair,
    SanType,
};
use sha2::{Digest, Sha256};
use sqlx::{SqlitePool, query, query_scalar};
use tokio_rustls::rustls::{
    RootCertStore,
    pki_types::{CertificateDer, pem::PemObject},
};

use crate::common::{
    Desk, Ran, Service,
    market::{STATE, book, small_case},
};

type Authority = CertifiedIssuer<'static, KeyPair>;

/// The provider trusts one root, under which each airline has an authority of its own.
struct Site {
    desk: Desk,
    airlines: [Authority; 2],
    services: [Service; 2],
}

/// With no subject if `name` is empty.
fn subject(name: &str) -> CertificateParams {
    let mut params = CertificateParams::default();
    params.distinguished_name = DistinguishedName::new();
    if !name.is_empty() {
        params.distinguished_name.push(DnType::CommonName, name);
    }
    params
}

fn workload(name: &str, uri: &str) -> CertificateParams {
    let mut params = subject(name);
    params.subject_alt_names.push(SanType::URI(uri.try_into().unwrap()));
    params
}

impl Site {
    fn new() -> Self {
        let desk = small_case();
        desk.succeed("tailpact certs case");
        let authority = |name: &str| {
            let mut params = subject(name);
            params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
            (params, KeyPair::generate().unwrap())
        };
        let (params, key) = authority("root");
        let root = CertifiedIssuer::self_signed(params, key).unwrap();
        desk.write("root.pem", root.pem());
        let airlines = ["issuer"; 2]
            .map(authority)
            .map(|(params, key)| CertifiedIssuer::signed_by(params, key, &root).unwrap());
        let provider = "provider-msp serve case/provider --tls-cert case/provider/tls/service.pem \
                        --tls-key case/provider/tls/service.key --coordinator-ca root.pem";
        let services =
            ["airline-sar serve case/airline", provider].map(|line| Service::start(&desk, line));
        Self { desk, airlines, services }
    }

    /// Each time with a new key.
    fn issue(&self, holder: &str, airline: usize, params: CertificateParams) {
        let (key, issuer) = (KeyPair::generate().unwrap(), &self.airlines[airline]);
        let chain = params.signed_by(&key, issuer).unwrap().pem() + &issuer.pem();
        self.desk.write(&format!("{holder}.pem"), chain);
        self.desk.write(&format!("{holder}.key"), key.serialize_pem());
    }

    fn call(&self, holder: &str, command: &str) -> Ran {
        self.desk.run(&format!(
            "tailpact {command} --provider {} --provider-ca case/provider/tls/provider-ca.pem \
             --tls-cert {holder}.pem --tls-key {holder}.key",
            self.services[1].address
        ))
    }

    /// The airline's service is the holder's own.
    fn confirm_week(&mut self, holder: &str) {
        let serve = format!("airline-sar serve case/airline --state {holder}.sqlite");
        self.services[0] = Service::start(&self.desk, &serve);
        let airline = &self.services[0].address;
        let line = format!(
            "negotiate --airline {airline} --id week --confirm --customer {holder} --out out"
        );
        let ran = self.call(holder, &line);
        assert!(ran.ok, "{}", ran.stderr);
    }

    fn releases_week(&self, holder: &str) -> bool {
        self.call(holder, "release --id week").ok
    }

    fn customers(&self) -> Vec<String> {
        let rows = book(&self.desk, STATE).into_iter();
        let mut customers = Vec::from_iter(rows.map(|row| row["customer"].clone()));
        customers.sort_unstable();
        customers.dedup();
        customers
    }
}

#[test]
fn one_subject_under_two_authorities_is_two_clients_and_each_has_its_own_ids() {
    let mut site = Site::new();
    site.issue("ann", 0, subject("coordinator"));
    site.issue("bob", 1, subject("coordinator"));
    site.confirm_week("ann");
    assert!(!site.releases_week("bob"));
    site.confirm_week("bob");
    assert_eq!(site.customers(), ["ann", "bob"]);
    site.issue("bob", 1, subject("coordinator"));
    assert!(site.releases_week("bob"));
    assert_eq!(site.customers(), ["ann"]);
}

#[test]
fn a_workload_is_known_by_its_uri_and_stays_one_client_when_it_is_renewed() {
    for name in ["", "SPIRE"] {
        let mut site = Site::new();
        site.issue("ann", 0, workload(name, "spiffe://air.test/ann"));
        site.issue("bob", 0, workload(name, "spiffe://air.test/bob"));
        site.confirm_week("ann");
        assert!(!site.releases_week("bob"));
        site.issue("ann", 0, workload(name, "spiffe://air.test/ann"));
        assert!(site.releases_week("ann") && site.customers().is_empty());
    }
}

#[tokio::test]
async fn a_booking_under_the_name_that_02a741d_gave_keeps_its_owner_through_a_renewal() {
    let digest = |bytes: &[u8]| {
        String::from_iter(Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")))
    };
    for name in ["", "coordinator"] {
        let mut site = Site::new();
        site.issue("ann", 0, workload(name, "spiffe://air.test/ann"));
        site.issue("bob", 1, subject("another"));
        site.confirm_week("ann");

        // That release hashed the root's key with the subject, or with the whole certificate if it had none.
        let [root, leaf] = ["root.pem", "ann.pem"]
            .map(|file| CertificateDer::from_pem_file(site.desk.path(file)).unwrap());
        let mut parsed = RootCertStore::empty();
        parsed.add_parsable_certificates([root, leaf.clone()]);
        let holder: &[u8] = if name.is_empty() { &leaf } else { &parsed.roots[1].subject };
        let root_key = digest(&parsed.roots[0].subject_public_key_info);
        let former = digest(&[root_key.as_bytes(), holder].concat());

        let url = format!("sqlite:{}", site.desk.path(STATE).display());
        let state = SqlitePool::connect(&url).await.unwrap();
        let present: String =
            query_scalar("SELECT opener FROM negotiations").fetch_one(&state).await.unwrap();
        let mut ledger: Vec<u8> =
            query_scalar("SELECT content FROM ledger").fetch_one(&state).await.unwrap();
        let at = ledger.windows(former.len()).position(|bytes| bytes == present.as_bytes());
        ledger[at.unwrap()..][..former.len()].copy_from_slice(former.as_bytes());
        query("UPDATE ledger SET content = $1").bind(ledger).execute(&state).await.unwrap();
        query("UPDATE negotiations SET opener = $1").bind(former).execute(&state).await.unwrap();
        query("DROP TABLE former_names").execute(&state).await.unwrap();
        state.close().await;
        site.services[1].restart(&site.desk);

        assert!(site.call("ann", "confirm --id week").ok && !site.releases_week("bob"));
        site.issue("ann", 0, workload(name, "spiffe://air.test/ann"));
        assert!(site.releases_week("ann") && site.customers().is_empty(), "{name}");
    }
}
