//! `meterc simulate`, read by other runs of the binary.

use std::io::{BufRead, BufReader};
use std::process::Child;

use crate::meterc::{command, meterc};

/// A running simulator, and where it said that it listens.
pub(crate) struct Running {
    child: Child,
    pub place: String,
}

impl Running {
    pub(crate) fn start(args: &[&str]) -> Self {
        let mut child = command(&[&["simulate"], args].concat()).spawn().unwrap();
        let mut place = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut place).unwrap();
        Self { child, place: place.trim_end().into() }
    }

    fn read(&self, args: &[&str]) -> serde_json::Value {
        let way = if self.place.starts_with('/') { "--port" } else { "--tcp" };
        let json = meterc(&[&["read"], args, &[way, &self.place, "--format", "json"]].concat());
        serde_json::from_str(&json.ok()).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn a_bare_port_is_on_loopback_and_meters_take_the_free_addresses() {
    let running = Running::start(&["protei", "ultramag@1", "protei@0x11", "--listen", ":0"]);
    assert!(running.place.starts_with("127.0.0.1:"), "{}", running.place);
    for address in [2, 17] {
        let read = running.read(&["protei", "settings", "--address", &address.to_string()]);
        assert_eq!(read["settings"]["network_address"], address);
    }
    assert_eq!(running.read(&["ultramag", "gas_density"])["configuration"]["gas_density"], 0.687);
}

#[test]
fn what_read_prints_is_a_state_file() {
    let folder = tempfile::tempdir().unwrap();
    let state = folder.path().join("state.json");
    let mut printed = Running::start(&["protei", "--listen", "0"]).read(&["protei"]);
    printed["current"]["reading"] = 777.into();
    std::fs::write(&state, printed.to_string()).unwrap();
    let running = Running::start(&["protei", "--listen", "0", "--state", state.to_str().unwrap()]);
    assert_eq!(running.read(&["protei"]), printed);
}

#[test]
fn a_fault_strikes_the_requests_that_it_names() {
    let running = Running::start(&["protei", "--listen", "0", "--fault", "exception=4@2-3"]);
    let read = || meterc(&["read", "protei", "firmware", "--tcp", &running.place]);
    read().exits(0);
    read().exits(1).says("device failure");
    read().exits(1).says("device failure");
    read().exits(0);
}

#[cfg(unix)]
#[test]
fn a_pty_serves_one_run_after_another_until_a_signal() {
    for (framing, signal) in [("rtu", "-INT"), ("ascii", "-TERM")] {
        let mut running = Running::start(&["piterflow-sv", "--pty", "--framing", framing]);
        for _ in 0..2 {
            let read = running.read(&["piterflow-sv", "flow", "--framing", framing]);
            assert_eq!(read["current"]["flow"], 2.125);
        }
        let kill = format!("kill {signal} {}", running.child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(running.child.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn misuse_names_its_cause() {
    let cases: [(&[&str], &str); 7] = [
        (&["protei@3", "izm-flow@3"], "two meters have the address 3"),
        (&["protei@300"], "from 0 to 255"),
        (&["protie"], "did you mean `protei`"),
        (&["protei", "--fault", "corupt"], "did you mean `corrupt`"),
        (&["protei", "--fault", "late=5"], "a time such as"),
        (&["protei", "--fault", "corrupt:10%"], "a probability from 0 to 1"),
        (&["protei", "--state", "a", "--state", "b"], "once for each DEVICE"),
    ];
    for (args, cause) in cases {
        meterc(&[&["simulate", "--listen", "0"], args].concat()).exits(2).says(cause);
    }
}

#[test]
fn a_bad_state_file_or_a_taken_port_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let state = folder.path().join("state.json");
    let simulate =
        || meterc(&["simulate", "protei", "--listen", "0", "--state", state.to_str().unwrap()]);
    simulate().exits(1).says("cannot read").says("state.json");
    std::fs::write(&state, r#"{"current": {"raeding": 1}}"#).unwrap();
    simulate().exits(1).says("state.json").says("did you mean `reading`");

    let running = Running::start(&["protei", "--listen", "0"]);
    meterc(&["simulate", "protei", "--listen", &running.place]).exits(1).says("cannot listen on");
}
