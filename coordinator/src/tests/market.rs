//! An airline and several providers on loopback.

use std::collections::BTreeMap;

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

use super::rig::{Rig, run};
use crate::{
    joined::joined,
    negotiation::{Negotiation, PeerArgs, Peers},
};

pub(super) struct Market {
    /// Each one's provider has that name and case. Only the first one's airline is used.
    pub(super) rigs: Vec<(String, provider::Case, Rig)>,
    case_ids: BTreeMap<String, String>,
}

impl Market {
    pub(super) async fn new<const N: usize>(providers: [(&str, provider::Case); N]) -> Self {
        let (mut rigs, mut case_ids) = (Vec::new(), BTreeMap::new());
        for (name, case) in providers {
            let mut rig = Rig::new().await;
            let request = provider::SubmitCaseRequest { case: Some(case.clone()) };
            let submitted = rig.provider.submit_case(request).await.unwrap().into_inner();
            case_ids.insert(name.to_owned(), submitted.case_id);
            rigs.push((name.to_owned(), case, rig));
        }
        Self { rigs, case_ids }
    }

    /// `urls` has an airline's and a provider's for each rig.
    pub(super) fn peers_at(&self, urls: &[[String; 2]]) -> Peers {
        let named =
            self.rigs.iter().zip(urls).map(|((name, ..), url)| format!("{}={}", name, url[1]));
        let peers = PeerArgs::local(&urls[0][0], &Vec::from_iter(named).join(";"));
        peers.patient(600).connect().unwrap().chosen(&self.case_ids, &[]).unwrap()
    }

    pub(super) fn peers(&self) -> Peers {
        let urls = |rig: &Rig| [rig.airline_url.clone(), rig.provider_url.clone()];
        self.peers_at(&Vec::from_iter(self.rigs.iter().map(|(_, _, rig)| urls(rig))))
    }

    pub(super) async fn prepare(&mut self, airline: &airline::Case) -> Negotiation {
        let (_, case, rig) = &mut self.rigs[0];
        let negotiation = rig.prepare(airline, case).await;
        Negotiation { peers: self.peers(), ..negotiation }
    }

    /// Negotiates, and returns the plans.
    pub(super) async fn agree(&mut self, airline: &airline::Case) -> [PlanFile; 2] {
        let negotiation = self.prepare(airline).await;
        run(&negotiation).await.unwrap();
        self.plans(&negotiation.id, airline).await
    }

    /// The non-joint plan and the one that stands, both checked, with no company worse off.
    pub(super) async fn plans(&mut self, id: &str, airline: &airline::Case) -> [PlanFile; 2] {
        let request = airline::GetPlanRequest { negotiation_id: id.into() };
        let led = self.rigs[0].2.airline.get_plan(request).await.unwrap().into_inner();
        let mut books = Vec::new();
        for (name, _, rig) in &mut self.rigs {
            let request =
                provider::GetPlanRequest { negotiation_id: id.into(), ..Default::default() };
            books.push((name.clone(), rig.provider.get_plan(request).await.unwrap().into_inner()));
        }
        let followed = joined(&led, &books);
        let mut plans = [(led.non_joint, followed.non_joint), (led.plan, followed.plan)].map(
            |(routing, staffing)| {
                PlanFile::from(routing.unwrap()).with_staffing(&staffing.unwrap())
            },
        );
        for (name, book) in books {
            let [before, after] =
                [book.non_joint, book.plan].map(|plan| plan.unwrap().costs.unwrap());
            let earned = (after.income - before.income).max(0.0);
            assert!(
                after.provider_cost <= before.provider_cost * 1.001 + earned + 0.01,
                "{before:?} {after:?}"
            );
            for (plan, costs) in plans.iter_mut().zip([before, after]) {
                plan.providers.insert(name.clone(), costs.into());
            }
        }
        let checker =
            Checker::among(airline, self.rigs.iter().map(|(name, case, _)| (name.as_str(), case)));
        let [before, after] = plans.each_ref().map(|plan| {
            let findings = checker.check(plan).compared_with(plan);
            assert!(findings.breaches.is_empty(), "{:#?}", findings.breaches);
            findings.figures.unwrap().airline_cost
        });
        assert!(after <= before * 1.001 + 0.01, "{before} {after}");
        plans
    }
}

/// With the same `price` at each of its stations.
pub(super) fn charging(price: f64, mut case: provider::Case) -> provider::Case {
    case.stations.iter_mut().for_each(|station| station.price = Some(price));
    case
}
