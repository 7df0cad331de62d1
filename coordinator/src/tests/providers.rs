//! Negotiating with several providers, and with prices.

use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_test_cases::*;

use super::{
    market::{Market, charging},
    rig::{Rig, run},
    tap::Tap,
};

fn visits_at(plan: &PlanFile, name: &str) -> usize {
    plan.visits.iter().filter(|visit| visit.provider == name).count()
}

fn airline_cost(plan: &PlanFile) -> f64 {
    plan.airline.unwrap().airline_cost.unwrap()
}

/// Tails that all need a check at HUB in one night, which has the time for one in each bay.
fn one_night(tails: usize) -> airline::Case {
    let mut case = empty_airline();
    for nth in 0..tails {
        add_aircraft(&mut case, &format!("T{nth}"), "FARAWAY").takeoffs = 9;
        add_flight(&mut case, &format!("IN{nth}"), ("FARAWAY", 60), ("HUB", 120), &[0]);
        add_flight(&mut case, &format!("OUT{nth}"), ("HUB", 680), ("FARAWAY", 740), &[0]);
    }
    case
}

fn hub(price: f64, bays: i32) -> provider::Case {
    let mut case = charging(price, provider_at(&["HUB"], 200));
    case.stations[0].bays = Some(bays);
    case
}

#[tokio::test]
async fn stations_that_are_split_between_two_cost_the_airline_no_more() {
    let (airline, whole, mut rig) =
        (shuttles(1, 6, 8), provider_at(&["HUB", "BASE"], 60), Rig::new().await);
    let negotiation = rig.prepare(&airline, &whole).await;
    run(&negotiation).await.unwrap();
    let [_, with_one] = rig.plans(&negotiation.id, &airline, &whole).await;
    let halves = [("a", provider_at(&["HUB"], 60)), ("b", provider_at(&["base"], 60))];
    let [_, plan] = Market::new(halves).await.agree(&airline).await;
    assert!(airline_cost(&plan) <= airline_cost(&with_one) * 1.005);
    assert!(visits_at(&plan, "a") > 0 && visits_at(&plan, "b") > 0);
}

#[tokio::test]
async fn work_moves_to_the_cheaper_provider_until_it_is_full() {
    for (cheap, dear) in [("a", "b"), ("b", "a")] {
        for (bays, taken) in [(1, 1), (4, 4), (9, 6)] {
            let mut market =
                Market::new([(cheap, hub(1100.0, bays)), (dear, hub(1500.0, 9))]).await;
            let [_, plan] = market.agree(&one_night(6)).await;
            assert_eq!(visits_at(&plan, cheap), taken, "{cheap} with {bays} bays");
            assert_eq!(airline_cost(&plan), 1100.0 * taken as f64 + 1500.0 * (6 - taken) as f64);
        }
    }
}

#[tokio::test]
async fn a_provider_that_loses_all_its_work_cannot_prevent_that() {
    let [before, after] = Market::new([("a", hub(9000.0, 9)), ("b", hub(1100.0, 9))])
        .await
        .agree(&one_night(4))
        .await;
    assert_eq!([visits_at(&before, "a"), visits_at(&after, "a")], [2, 0]);
}

#[tokio::test]
async fn no_provider_is_made_to_take_more_work_at_a_loss() {
    for price in [0.0, 100.0] {
        let mut market = Market::new([("a", hub(price, 9)), ("b", hub(1500.0, 9))]).await;
        let negotiation = market.prepare(&one_night(4)).await;
        let rounds = run(&negotiation).await.unwrap().1;
        assert!(rounds.iter().any(|round| round.declined_by == ["a"]));
        let [before, after] = market.plans(&negotiation.id, &one_night(4)).await;
        assert_eq!([visits_at(&before, "a"), visits_at(&after, "a")], [2, 2]);
    }
}

#[tokio::test]
async fn a_price_draws_checks_to_a_station_and_never_outweighs_a_limit() {
    let mut airline = empty_airline();
    check(&mut airline).stations.push("BASE".into());
    add_aircraft(&mut airline, "T", "HUB").takeoffs = 9;
    add_flight(&mut airline, "A", ("HUB", 700), ("BASE", 760), &[0]);
    add_flight(&mut airline, "B", ("BASE", 1500), ("HUB", 1560), &[0]);
    for (prices, cheapest) in [([2e3, 3e3], "HUB"), ([3e3, 2e3], "BASE"), ([9e7, 8e7], "BASE")] {
        let [hub, base] = [("HUB", prices[0]), ("BASE", prices[1])]
            .map(|(station, price)| (station, charging(price, provider_at(&[station], 20))));
        let [_, plan] = Market::new([hub, base]).await.agree(&airline).await;
        assert_eq!(Vec::from_iter(plan.visits.iter().map(|visit| &visit.station)), [cheapest]);
    }
}

#[tokio::test]
async fn a_visit_that_one_refuses_goes_to_the_other() {
    let mut airline = one_night(4);
    check(&mut airline).set_late_ready(airline::LateReady::Forbidden);
    let [_, plan] =
        Market::new([("a", hub(1100.0, 1)), ("b", hub(1500.0, 3))]).await.agree(&airline).await;
    assert_eq!([visits_at(&plan, "a"), visits_at(&plan, "b")], [1, 3]);

    let mut market = Market::new([("a", hub(1100.0, 1)), ("b", hub(1500.0, 2))]).await;
    let said = run(&market.prepare(&airline).await).await.err().unwrap();
    assert!(!said.message().contains("no plan exists"), "{said}");
}

#[tokio::test]
async fn each_kind_of_work_goes_to_a_provider_that_has_its_licences() {
    let mut airline = shuttles(1, 4, 4);
    let mut types = nested_checks(2.5, 10);
    types[0].max_days = Some(1.2);
    set_programme(&mut airline, types);
    let (line, mut hangar) = (licensed_provider(200, 50, 0), licensed_provider(200, 50, 50));
    for station in &mut hangar.stations {
        (station.prices, station.price_per_hour) = ([("a".into(), 5000.0)].into(), Some(5.0));
    }
    let mut market =
        Market::new([("hangar", charging(900.0, hangar)), ("line", charging(600.0, line))]).await;
    let [_, plan] = market.agree(&airline).await;
    assert!(visits_at(&plan, "line") > 0 && visits_at(&plan, "hangar") > 0);
    assert!(plan.visits.iter().all(|visit| visit.checks != ["A"] || visit.provider == "hangar"));
}

#[tokio::test]
async fn a_slot_goes_to_the_cheaper_provider_and_flights_move_in_time_too() {
    let mut airline = shuttles(2, 4, 8);
    airline.slots.push(slot("T0", "HUB", 1400, 1730));
    airline.slots[0].workload_hours = Some(10.0);
    settings(&mut airline).retiming = Some(airline::RetimingSettings {
        earlier_minutes: Some(10),
        later_minutes: Some(10),
        ..Default::default()
    });
    let priced = |price| charging(price, provider_at(&["HUB", "BASE"], 200));
    let [_, plan] =
        Market::new([("a", priced(2500.0)), ("b", priced(1500.0))]).await.agree(&airline).await;
    assert!(!plan.retimed.is_empty() && visits_at(&plan, "b") == plan.visits.len());
}

#[tokio::test]
async fn the_checker_holds_each_provider_to_its_own_room_and_prices() {
    let (airline, cases) = (one_night(2), [("a", hub(1100.0, 1)), ("b", hub(1500.0, 1))]);
    let [_, plan] = Market::new(cases.clone()).await.agree(&airline).await;
    let checker = Checker::among(&airline, cases.iter().map(|(name, case)| (*name, case)));
    for (name, rule) in [("a", "bays"), ("c", "provider"), ("", "provider")] {
        let mut edited = plan.clone();
        edited.visits.iter_mut().for_each(|visit| visit.provider = name.into());
        let breaches = checker.check(&edited).breaches;
        assert!(breaches.iter().any(|breach| breach.rule == rule), "{breaches:?}");
    }
    let mut edited = plan.clone();
    edited.providers.get_mut("a").unwrap().income = Some(1500.0);
    assert_eq!(checker.check(&edited).compared_with(&edited).breaches[0].rule, "stated_cost");
}

/// The taps drop what the first release neither read nor wrote.
#[tokio::test]
async fn companies_of_the_first_release_negotiate_among_several() {
    for (old_airline, old_providers) in [(true, false), (false, true), (true, true)] {
        let halves = [("a", provider_at(&["HUB"], 60)), ("b", provider_at(&["BASE"], 60))];
        let (mut market, mut urls) = (Market::new(halves).await, Vec::new());
        for (.., rig) in &market.rigs {
            let script = move |message: &mut dyn std::any::Any| {
                if let Some(request) =
                    message.downcast_mut::<airline::ProposeRequest>().filter(|_| old_airline)
                {
                    (request.providers, request.provider_stations) = Default::default();
                } else if let Some(response) = message.downcast_mut().filter(|_| old_providers) {
                    *response = provider::OpenResponse::default();
                }
                Ok(())
            };
            urls.push(Tap::serve(rig, script).await.1);
        }
        let mut negotiation = market.prepare(&shuttles(1, 3, 4)).await;
        negotiation.peers = market.peers_at(&urls);
        let order = run(&negotiation).await.unwrap().0.agreed.unwrap().proposal;
        for (name, station) in [("a", "HUB"), ("b", "BASE")] {
            let share = order.share_of(name);
            assert!(
                !share.visits.is_empty()
                    && share.visits.iter().all(|visit| visit.station == station)
            );
        }
    }
}
