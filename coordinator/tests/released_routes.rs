//! Every released HTTP route still answers, at each of the three services.

use crate::released::{assert_keeps, desk_with, get, http, releases, serve};

#[test]
fn every_route_answers() {
    for release in releases() {
        let desk = desk_with(&release, &["state"]);
        for (party, service) in &serve(&desk) {
            let answers = |route: &str, status: u16, text: &str| {
                let answer = http(service, route);
                assert!(
                    answer.0 == status && answer.1.contains(text),
                    "{party}: {route} gives {answer:?}"
                );
            };
            answers("GET /healthz", 200, "ok");
            answers("GET /readyz", 200, "ready");
            answers("GET /metrics", 200, "tailpact_solves");
            answers("GET /v1/negotiations/finished", 200, "OUTCOME_EQUILIBRIUM");
            if *party != "coordinator" {
                answers("GET /v1/negotiations/finished/report", 200, "</html>");
            }

            let listed = get(service, "/v1/negotiations");
            let released = &desk.json(&format!("state/listed/{party}.json"));
            // It is the oldest, and the only one that does not move on.
            assert_keeps(&listed["negotiations"][0], &released["negotiations"][0], party);

            answers("DELETE /v1/negotiations/finished", 204, "");
            answers("GET /v1/negotiations/finished", 404, "\"error\"");
        }
    }
}
