//! The server's side of mutual TLS. The authority that signed a certificate decides its role.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use tokio_rustls::{
    TlsAcceptor,
    rustls::{
        RootCertStore, ServerConfig,
        crypto::ring,
        pki_types::{
            CertificateDer, PrivateKeyDer, SignatureVerificationAlgorithm, UnixTime, pem::PemObject,
        },
        server::WebPkiClientVerifier,
    },
};
use webpki::{EndEntityCert, KeyUsage, anchor_from_trusted_cert};

use super::{Caller, Role, client};
use crate::store::digest;

struct Authority {
    role: Role,
    /// A digest of its public key.
    key: String,
    /// It alone.
    store: RootCertStore,
}

pub(crate) struct Authorities {
    pub(crate) acceptor: TlsAcceptor,
    trusted: Vec<Authority>,
    algorithms: &'static [&'static dyn SignatureVerificationAlgorithm],
}

impl Authorities {
    pub(crate) fn new(cert: &Path, key: &Path, authorities: &[(Role, &PathBuf)]) -> Result<Self> {
        // Deprecated only for having no post-quantum key exchange; ring keeps the build to a C compiler.
        #[allow(deprecated)]
        let provider = Arc::new(ring::default_provider());
        let (mut all, mut trusted) = (RootCertStore::empty(), Vec::<Authority>::new());
        for &(role, path) in authorities {
            for certificate in certificates(path)? {
                let mut store = RootCertStore::empty();
                store.add(certificate).with_context(|| {
                    format!("{} is not an authority's certificate", path.display())
                })?;
                let key = digest(&store.roots[0].subject_public_key_info);
                let doubled = trusted.iter().any(|other| other.key == key && other.role != role);
                ensure!(
                    !doubled,
                    "the authority in {} is given for two roles; each organisation needs its own",
                    path.display()
                );
                all.extend(store.roots.clone());
                trusted.push(Authority { role, key, store });
            }
        }
        let private = PrivateKeyDer::from_pem_file(key)
            .with_context(|| format!("cannot read a private key from {}", key.display()))?;
        let verifier = WebPkiClientVerifier::builder_with_provider(Arc::new(all), provider.clone());
        // Probes have no certificate. They get as far as the health checks, and no further.
        let mut config = ServerConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()?
            .with_client_cert_verifier(verifier.allow_unauthenticated().build()?)
            .with_single_cert(certificates(cert)?, private)
            .with_context(|| {
                format!("{} and {} do not go together", cert.display(), key.display())
            })?;
        config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        Ok(Self {
            acceptor: TlsAcceptor::from(Arc::new(config)),
            trusted,
            algorithms: provider.signature_verification_algorithms.all,
        })
    }

    /// The caller whose handshake has proved that it holds the key of `chain`.
    pub(crate) fn identify(&self, chain: Option<&[CertificateDer]>) -> Caller {
        let known = || {
            let (leaf, intermediates) = chain?.split_first()?;
            let certificate = EndEntityCert::try_from(leaf).ok()?;
            self.trusted.iter().find_map(|authority| {
                let (anchors, usage) = (&authority.store.roots, KeyUsage::client_auth());
                let path = certificate
                    .verify_for_usage(
                        self.algorithms,
                        anchors,
                        intermediates,
                        UnixTime::now(),
                        usage,
                        None,
                        None,
                    )
                    .ok()?;
                let issuer = match path.intermediate_certificates().next() {
                    Some(issuer) => digest(
                        &anchor_from_trusted_cert(&issuer.der()).ok()?.subject_public_key_info,
                    ),
                    None => authority.key.clone(),
                };
                let client = client::name(&certificate, &issuer);
                let former = client::former_name(&certificate, &authority.key);
                Some(Caller::Known {
                    is_owner: authority.role == Role::Owner,
                    former_name: (former != client).then(|| (former, Arc::default())),
                    client,
                })
            })
        };
        known().unwrap_or(Caller::Anonymous)
    }
}

pub(super) fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let read = || CertificateDer::pem_file_iter(path)?.collect::<Result<Vec<_>, _>>();
    let found =
        read().with_context(|| format!("cannot read certificates from {}", path.display()))?;
    ensure!(!found.is_empty(), "{} holds no PEM certificate", path.display());
    Ok(found)
}
