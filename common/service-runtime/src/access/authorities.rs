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
        pki_types::{CertificateDer, PrivateKeyDer, UnixTime, pem::PemObject},
        server::{WebPkiClientVerifier, danger::ClientCertVerifier},
    },
};

use super::{Caller, Role};
use crate::store::digest;

struct Authority {
    role: Role,
    /// A digest of its public key.
    key: String,
    verifier: Arc<dyn ClientCertVerifier>,
}

pub(crate) struct Authorities {
    pub(crate) acceptor: TlsAcceptor,
    trusted: Vec<Authority>,
}

impl Authorities {
    pub(crate) fn new(cert: &Path, key: &Path, authorities: &[(Role, &PathBuf)]) -> Result<Self> {
        // Deprecated only for having no post-quantum key exchange; ring keeps the build to a C compiler.
        #[allow(deprecated)]
        let provider = Arc::new(ring::default_provider());
        let verifier =
            |roots| WebPkiClientVerifier::builder_with_provider(Arc::new(roots), provider.clone());
        let (mut all, mut trusted) = (RootCertStore::empty(), Vec::<Authority>::new());
        for &(role, path) in authorities {
            for certificate in certificates(path)? {
                let mut own = RootCertStore::empty();
                own.add(certificate).with_context(|| {
                    format!("{} is not an authority's certificate", path.display())
                })?;
                let key = digest(&own.roots[0].subject_public_key_info);
                let doubled = trusted.iter().any(|other| other.key == key && other.role != role);
                ensure!(
                    !doubled,
                    "the authority in {} is given for two roles; each organisation needs its own",
                    path.display()
                );
                all.extend(own.roots.clone());
                trusted.push(Authority { role, key, verifier: verifier(own).build()? });
            }
        }
        let private = PrivateKeyDer::from_pem_file(key)
            .with_context(|| format!("cannot read a private key from {}", key.display()))?;
        // Probes have no certificate. They get as far as the health checks, and no further.
        let mut config = ServerConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()?
            .with_client_cert_verifier(verifier(all).allow_unauthenticated().build()?)
            .with_single_cert(certificates(cert)?, private)
            .with_context(|| {
                format!("{} and {} do not go together", cert.display(), key.display())
            })?;
        config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        Ok(Self { acceptor: TlsAcceptor::from(Arc::new(config)), trusted })
    }

    /// The caller whose handshake has proved that it holds the key of `chain`.
    pub(crate) fn identify(&self, chain: Option<&[CertificateDer]>) -> Caller {
        let known = || {
            let (own, intermediates) = chain?.split_first()?;
            let vouches = |authority: &&Authority| {
                authority.verifier.verify_client_cert(own, intermediates, UnixTime::now()).is_ok()
            };
            let authority = self.trusted.iter().find(vouches)?;
            let subject = webpki::EndEntityCert::try_from(own).ok()?.subject().to_vec();
            // Certificates with no subject would all be one client, so each is its own.
            let name = if subject.is_empty() { own.to_vec() } else { subject };
            let client = digest(&[authority.key.as_bytes(), &name].concat());
            Some(Caller::Known { is_owner: authority.role == Role::Owner, client })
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
