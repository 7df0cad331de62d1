//! A program that serves, as a process of its own.

use std::{
    io::{BufRead, BufReader, Read},
    process::{Child, Stdio},
    thread::{self, JoinHandle},
};

use super::{Desk, json_lines};

pub(crate) struct Service {
    child: Child,
    line: String,
    pub(crate) address: String,
    log: Option<JoinHandle<String>>,
}

impl Service {
    pub(crate) fn start(desk: &Desk, line: &str) -> Self {
        Self::start_at(desk, line, "127.0.0.1:0").unwrap()
    }

    /// Fails with the log.
    fn start_at(desk: &Desk, line: &str, address: &str) -> Result<Self, String> {
        let mut command =
            desk.command(&format!("{line} --listen {address} --log-format json --log-level debug"));
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        let mut text = String::new();
        while !text.contains("\"listening\"") {
            if stderr.read_line(&mut text).unwrap() == 0 {
                child.wait().unwrap();
                return Err(text);
            }
        }
        let address = json_lines(&text).pop().unwrap()["address"].as_str().unwrap().to_owned();
        let log =
            Some(thread::spawn(move || stderr.read_to_string(&mut text).map(|_| text).unwrap()));
        Ok(Self { child, line: line.to_owned(), address, log })
    }

    /// Kills it with SIGKILL, and returns its log.
    pub(crate) fn stop(mut self) -> String {
        self.kill()
    }

    /// Kills it with SIGKILL and starts it again at the same address. Returns the old log.
    pub(crate) fn restart(&mut self, desk: &Desk) -> String {
        let log = self.kill();
        // Another test's connection may hold the port for a moment.
        let attempts = (0..100).map(|attempt| {
            thread::sleep(std::time::Duration::from_millis(20 * attempt));
            Self::start_at(desk, &self.line, &self.address)
        });
        let mut attempts = attempts
            .filter(|started| !started.as_ref().is_err_and(|log| log.contains("cannot listen")));
        *self = attempts.next().unwrap().unwrap();
        log
    }

    fn kill(&mut self) -> String {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
        self.log.take().unwrap().join().unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
