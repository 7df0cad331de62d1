//! The name that a certificate gives its holder in the state.

use webpki::Cert;

use crate::store::digest;

/// It outlasts the renewal of a certificate. `issuer` is a digest of the key that signed it.
pub(super) fn name(certificate: &Cert, issuer: &str) -> String {
    // SPIFFE issuers give all their workloads one subject or none, and tell them apart by a URI.
    let mut alternatives = Vec::from_iter(certificate.valid_uri_names());
    let subject = certificate.subject();
    if subject.is_empty() && alternatives.is_empty() {
        alternatives.extend(certificate.valid_dns_names());
    }
    alternatives.sort_unstable();
    let mut holder = subject.to_vec();
    holder.extend(alternatives.iter().flat_map(|name| [0].into_iter().chain(name.bytes())));
    if holder.is_empty() {
        holder.extend(certificate.subject_public_key_info().iter());
    }
    digest(&[issuer.as_bytes(), &holder].concat())
}

/// As releases up to 02a741d named it. `root` is a digest of the trusted authority's key.
pub(super) fn former_name(certificate: &Cert, root: &str) -> String {
    let (subject, whole) = (certificate.subject(), certificate.der());
    digest(&[root.as_bytes(), if subject.is_empty() { &whole } else { subject }].concat())
}
