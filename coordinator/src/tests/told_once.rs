//! Each service gives its own side of the told-once plan.

use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_test_cases::{assert_valid, provider_at, shuttles};

use super::{
    rig::{Rig, run},
    tap::Tap,
};

async fn told_once(rig: &mut Rig, id: &str) -> (Option<airline::Plan>, Option<provider::Plan>) {
    let led = rig.airline.get_plan(airline::GetPlanRequest { negotiation_id: id.into() }).await;
    let request = provider::GetPlanRequest { negotiation_id: id.into(), ..Default::default() };
    let followed = rig.provider.get_plan(request).await;
    (led.unwrap().into_inner().told_once, followed.unwrap().into_inner().told_once)
}

#[tokio::test]
async fn the_two_sides_make_one_valid_plan_and_a_peer_without_it_still_negotiates() {
    for (seed, workers) in [(1, 12), (2, 17), (3, 60)] {
        let (airline, provider) = (shuttles(seed, 4, 6), provider_at(&["HUB", "BASE"], workers));
        let mut rig = Rig::new().await;
        let negotiation = rig.prepare(&airline, &provider).await;
        run(&negotiation).await.unwrap();
        let (routing, staffing) = told_once(&mut rig, &negotiation.id).await;
        let plan = PlanFile::from(routing.unwrap()).with_staffing(&staffing.unwrap());
        assert_valid(&airline, Some(&provider), &plan);

        // A tap serves no more than 02a741d did.
        let mut earlier = rig.prepare(&airline, &provider).await;
        earlier.peers = Tap::on(&rig, |_| Ok(())).await.1;
        run(&earlier).await.unwrap();
        rig.plans(&earlier.id, &airline, &provider).await;
        assert_eq!(told_once(&mut rig, &earlier.id).await, (None, None));
    }
}
