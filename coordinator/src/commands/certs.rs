//! `tailpact certs`.

use std::{
    fs,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use anyhow::{Result, ensure};
use clap::Args;
use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType,
    ExtendedKeyUsagePurpose as Purpose, IsCa, KeyPair, KeyUsagePurpose,
};
use tailpact_input_files::Output;
use tailpact_service_runtime::print;

const DAY: Duration = Duration::from_secs(86_400);
const DAYS_VALID: u32 = 365;

#[derive(Args)]
pub(super) struct Certs {
    /// Where to write them: DIR/airline/tls, DIR/provider/tls and DIR/coordinator/tls
    dir: PathBuf,
    /// Other names for the companies, with commas between. Each is also a folder and a host
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "airline,provider")]
    companies: Vec<String>,
    /// The same for the coordinators
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "coordinator")]
    coordinators: Vec<String>,
}

impl Certs {
    fn parties(&self) -> impl Iterator<Item = &str> {
        self.companies.iter().chain(&self.coordinators).map(String::as_str)
    }

    pub(super) fn run(self) -> Result<()> {
        for (at, party) in self.parties().enumerate() {
            let is_host =
                !party.is_empty() && party.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            ensure!(is_host, "{party:?} must be made of letters, digits and '-'");
            ensure!(
                self.parties().take(at).all(|other| !other.eq_ignore_ascii_case(party)),
                "{party:?} is named twice"
            );
        }
        let present = self
            .parties()
            .filter(|party| self.dir.join(party).join("tls/service.key").exists())
            .count();
        if present == self.parties().count() {
            return Ok(print("The certificates are there already, and were left as they are.")?);
        }
        ensure!(
            present == 0,
            "{} has keys for only some of the parties; remove them, or choose another folder",
            self.dir.display()
        );
        self.write()?;
        Ok(print(&format!(
            "Wrote throw-away certificates, good for {DAYS_VALID} days. The authorities' keys were not kept."
        ))?)
    }

    fn write(&self) -> Result<()> {
        let folder = |party: &str| self.dir.join(party).join("tls");
        self.parties().try_for_each(|party| private_folder(&folder(party)))?;
        let mut output = Output::default();
        for party in self.parties() {
            let mut params = parameters(&format!("{party} throw-away authority"), &[])?;
            (params.is_ca, params.key_usages) =
                (IsCa::Ca(BasicConstraints::Constrained(0)), vec![KeyUsagePurpose::KeyCertSign]);
            let authority = CertifiedIssuer::self_signed(params, KeyPair::generate()?)?;
            // A company's service calls nobody, so its key must not pass for a planning tool's.
            let holders: &[(&str, &[Purpose])] = match party {
                _ if self.coordinators.iter().any(|name| name == party) => {
                    &[("service", &[Purpose::ServerAuth, Purpose::ClientAuth])]
                }
                _ => &[("service", &[Purpose::ServerAuth]), ("tool", &[Purpose::ClientAuth])],
            };
            for (holder, purposes) in holders {
                let mut params =
                    parameters(&format!("{party} {holder}"), &[party, "localhost", "127.0.0.1"])?;
                (params.extended_key_usages, params.use_authority_key_identifier_extension) =
                    (purposes.to_vec(), true);
                let key = KeyPair::generate()?;
                let certificate = params.signed_by(&key, &authority)?;
                output.add(
                    &folder(party).join(format!("{holder}.pem")),
                    certificate.pem().as_bytes(),
                )?;
                output.add(
                    &folder(party).join(format!("{holder}.key")),
                    key.serialize_pem().as_bytes(),
                )?;
            }
            for other in self.parties() {
                output.add(
                    &folder(other).join(format!("{party}-ca.pem")),
                    authority.pem().as_bytes(),
                )?;
            }
        }
        Ok(output.commit()?)
    }
}

fn parameters(name: &str, hosts: &[&str]) -> Result<CertificateParams> {
    let mut params =
        CertificateParams::new(hosts.iter().map(|&host| host.to_owned()).collect::<Vec<_>>())?;
    params.distinguished_name.push(DnType::CommonName, name);
    let now = SystemTime::now();
    (params.not_before, params.not_after) = ((now - DAY).into(), (now + DAY * DAYS_VALID).into());
    Ok(params)
}

fn private_folder(path: &Path) -> std::io::Result<()> {
    fs::create_dir_all(path)?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    Ok(())
}
