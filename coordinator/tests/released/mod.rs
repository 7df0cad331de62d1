//! Finds the snapshots in this folder, and starts the programs on copies of them.

use std::{
    fs,
    io::{Read, Write},
    net::TcpStream,
    path::{Path, PathBuf},
};

use flate2::read::GzDecoder;
use serde_json::Value;

use crate::common::{Desk, Service};

/// The folder of each release.
pub(crate) fn releases() -> Vec<PathBuf> {
    let mut folders = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"));
    folders.retain(|entry| entry.is_dir());
    assert!(!folders.is_empty());
    folders
}

pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Every file under `folder`, by its path from there.
pub(crate) fn files(folder: &Path) -> Vec<String> {
    let within = |entry: PathBuf| {
        let name = entry.file_name().unwrap().to_str().unwrap();
        match entry.is_dir() {
            true => files(&entry).iter().map(|file| format!("{name}/{file}")).collect(),
            false => vec![name.to_owned()],
        }
    };
    entries(folder).into_iter().flat_map(within).collect()
}

/// A desk with unpacked copies of some of a release's folders, under their own names.
pub(crate) fn desk_with(release: &Path, folders: &[&str]) -> Desk {
    let desk = Desk::new();
    for folder in folders {
        for file in files(&release.join(folder)).iter().map(|file| format!("{folder}/{file}")) {
            fs::create_dir_all(desk.path(&file).parent().unwrap()).unwrap();
            let stored = fs::read(release.join(&file)).unwrap();
            let Some(name) = file.strip_suffix(".gz") else {
                desk.write(&file, stored);
                continue;
            };
            let mut unpacked = Vec::new();
            GzDecoder::new(stored.as_slice()).read_to_end(&mut unpacked).unwrap();
            desk.write(name, unpacked);
        }
    }
    desk
}

/// The three services on the desk's `state`. They get no case folder and no solver flags, so all
/// that they know comes from what was stored.
pub(crate) fn serve(desk: &Desk) -> [(&'static str, Service); 3] {
    let airline = Service::start(desk, "airline-sar serve --state state/airline.sqlite");
    let provider = Service::start(desk, "provider-msp serve --state state/provider.sqlite");
    let peers = format!("--airline {} --provider {}", airline.address, provider.address);
    let coordinator =
        Service::start(desk, &format!("tailpact serve {peers} --state state/coordinator.sqlite"));
    [("airline", airline), ("provider", provider), ("coordinator", coordinator)]
}

/// The status and body of the answer to a `route` such as `GET /healthz`.
pub(crate) fn http(service: &Service, route: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(&service.address).unwrap();
    write!(stream, "{route} HTTP/1.0\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), body.to_owned())
}

pub(crate) fn get(service: &Service, path: &str) -> Value {
    let (status, body) = http(service, &format!("GET {path}"));
    assert_eq!(status, 200, "{path}: {body}");
    serde_json::from_str(&body).unwrap()
}

/// Asserts that `now` equals `released`, except that its objects may have gained keys.
pub(crate) fn assert_keeps(now: &Value, released: &Value, at: &str) {
    match (now, released) {
        (Value::Object(now), Value::Object(released)) => {
            for (key, released) in released {
                let now = now.get(key).unwrap_or_else(|| panic!("{at}.{key} is gone"));
                assert_keeps(now, released, &format!("{at}.{key}"));
            }
        }
        (Value::Array(now), Value::Array(released)) => {
            assert_eq!(now.len(), released.len(), "the length of {at}");
            for (index, (now, released)) in now.iter().zip(released).enumerate() {
                assert_keeps(now, released, &format!("{at}[{index}]"));
            }
        }
        _ => assert_eq!(now, released, "{at}"),
    }
}
