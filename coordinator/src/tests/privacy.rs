//! The messages between the companies carry nothing that the model calls private.

use std::collections::BTreeSet;

use prost::Message;
use prost_types::FileDescriptorSet;
use tailpact_proto::{DESCRIPTORS, airline::v1 as airline, provider::v1 as provider};
use tailpact_test_cases::*;

use super::{
    malformed::with_people,
    market::{Market, charging},
    rig::{Rig, run},
    tap::Tap,
};

/// Every message of a negotiation, in order, and whether it succeeded.
async fn overhear(airline: &airline::Case, provider: &provider::Case) -> (Vec<Vec<u8>>, bool) {
    overhear_at(Rig::new().await, airline, provider, true).await
}

/// The cases alone price a plan only if nothing is booked.
async fn overhear_at(
    mut rig: Rig,
    airline: &airline::Case,
    provider: &provider::Case,
    has_no_book: bool,
) -> (Vec<Vec<u8>>, bool) {
    let mut negotiation = rig.prepare(airline, provider).await;
    let (tap, peers) = Tap::on(&rig, |_| Ok(())).await;
    (negotiation.peers, negotiation.id) = (peers, "overheard".into());
    let agreed = run(&negotiation).await.is_ok();
    if agreed && has_no_book {
        rig.plans("overheard", airline, provider).await;
    }
    let mut seen = tap.seen.lock().unwrap().clone();
    // Case ids are random.
    seen.retain(|message| {
        !holds(message, negotiation.airline_case.as_bytes())
            && !holds(message, negotiation.provider_case.as_bytes())
    });
    (seen, agreed)
}

fn holds(message: &[u8], secret: &[u8]) -> bool {
    message.windows(secret.len()).any(|window| window == secret)
}

/// A new field fails this test until somebody has judged it fit to share.
#[test]
fn the_protocol_has_no_field_for_anything_private() {
    let files = FileDescriptorSet::decode(DESCRIPTORS).unwrap().file;
    let shared = files.iter().filter(|file| {
        ["negotiation.proto", "booking.proto"].iter().any(|name| file.name().ends_with(name))
            || file.package().contains("coordinator")
    });
    // The book itself is for the provider's own tools.
    let services =
        shared.flat_map(|file| &file.service).filter(|service| service.name() != "BookService");
    let methods = services.flat_map(|service| &service.method);
    let mut pending: Vec<&str> =
        methods.flat_map(|method| [method.input_type(), method.output_type()]).collect();
    let mut fields = BTreeSet::new();
    while let Some(name) = pending.pop() {
        for file in files.iter().filter(|file| file.package().starts_with("tailpact")) {
            let messages = file
                .message_type
                .iter()
                .filter(|message| format!(".{}.{}", file.package(), message.name()) == name);
            for field in messages.flat_map(|message| &message.field) {
                fields.insert(field.name());
                pending.extend(field.type_name.as_deref());
            }
        }
    }
    let visits = "proposal visits tail station arrival due workload_hours landed_minutes \
                  scenarios scenario_weights horizon_start horizon_end deadline";
    let answers = "answer releases ready_minutes refusals reason proved";
    let outlook =
        "outlook stations quotes window_minutes turnaround_minutes start room room_ceiling";
    let verdicts = "accepts provider_accepts stands plan_changed standing_round conclusion \
                    outcome rounds agreed_round agreement failure";
    let steering = "negotiation_id case_id airline_case_id provider_case_id options seed threads \
                    time_limit_seconds max_rounds round exchange hold_staffing after_round \
                    negotiations created time_left_seconds provider_stations cut_short \
                    keep_reviewed replaces now starts_from customer confirmed settled";
    let changes = "verdict visits_added visits_dropped dues_changed ready_changed airline_changed \
                   provider_changed exchanges elapsed_seconds";
    let work = "work checks tasks max_team licences hangar enquiries pools licence free ceiling \
                reads_work_packages provider_reads_work_packages";
    let market = "providers provider name prices per_job by_work per_hour quoted_workloads chose_providers \
                  reviews declined_by provider_case_ids without_providers other_providers \
                  replaces_nothing held only_ask after_hold";
    let promises =
        "promises promised_ready expected_ready promised_late_minutes expected_late_minutes holds";
    let payroll = "planned_days count steering pace pauses bands half_hours price most_less most_more late_price \
                   bargains airline_bargains stake against_told_once gain";
    let payments = "payments payment allows_payments airline_allows_payments limit share_percent amount for_loss";
    let allowed = [
        payroll, payments, promises, work, visits, answers, outlook, verdicts, steering, changes,
        market,
    ];
    assert_eq!(fields, allowed.iter().flat_map(|names| names.split_whitespace()).collect());
}

#[tokio::test]
async fn no_flight_airport_or_cost_is_in_any_message() {
    let (mut airline, mut provider) = (shuttles(1, 5, 8), provider_at(&["HUB", "BASE"], 17));
    check(&mut airline).fee = Some(987.654);
    provider.late_cost_per_minute = Some(101.234);
    provider.team_cost.values_mut().for_each(|cost| *cost += 0.123);
    let (messages, agreed) = overhear(&airline, &provider).await;
    let all = messages.concat();
    assert!(agreed && holds(&all, b"HUB") && holds(&all, &50.0_f64.to_le_bytes()));
    for text in ["SECRET", "FARAWAY", "OUTPOST", "A320"] {
        assert!(!holds(&all, text.as_bytes()), "{text}");
    }
    for cost in provider.team_cost.values().chain(&[987.654, 101.234]) {
        assert!(!holds(&all, &cost.to_le_bytes()), "{cost}");
    }
}

#[tokio::test]
async fn the_messages_are_the_same_whatever_the_provider_earns_and_however_large_a_quiet_station_is()
 {
    let (airline, provider) = (shuttles(2, 4, 8), provider_at(&["HUB", "BASE"], 200));
    let mut other = provider_at(&["HUB", "BASE"], 900);
    other.team_cost.values_mut().for_each(|cost| *cost *= 4.0);
    other.late_cost_per_minute = Some(400.0);
    assert!(overhear(&airline, &provider).await == overhear(&airline, &other).await);
}

#[tokio::test]
async fn the_reason_why_a_schedule_cannot_be_flown_stays_with_the_airline() {
    let mut airline = shuttles(1, 2, 2);
    add_flight(&mut airline, "SECRET-X", ("FARAWAY", 1), ("HUB", 100), &[0, 0]);
    let (messages, agreed) = overhear(&airline, &provider_at(&["HUB"], 50)).await;
    let all = messages.concat();
    assert!(!agreed && holds(&all, b"no plan exists"));
    assert!(!holds(&all, b"SECRET") && !holds(&all, b"FARAWAY"));
}

#[tokio::test]
async fn a_programme_tells_of_its_work_and_of_no_counter_limit_fee_or_roster() {
    let programme = |days_since: i32, scale: f64| {
        let mut airline = shuttles(1, 4, 8);
        set_programme(&mut airline, nested_checks(2.5, 10));
        settings(&mut airline).check_types.push(airline::CheckType {
            max_days: Some(700.0 * scale),
            ..check_type("C", &["HUB"], 900.0, 9000, 9e4 * scale)
        });
        for tail in airline.aircraft.iter().map(|aircraft| aircraft.tail.clone()) {
            airline.counters.push(airline::Counter {
                tail,
                check: "C".into(),
                last_check: Some(at(-1440 * days_since).into()),
                ..Default::default()
            });
        }
        airline
    };
    let (mut small, mut large) = (licensed_provider(200, 50, 50), licensed_provider(900, 300, 80));
    small.stations.iter_mut().chain(&mut large.stations).for_each(|station| station.bays = None);
    let (messages, agreed) = overhear(&programme(10, 1.0), &small).await;
    assert!(agreed && holds(&messages.concat(), b"B2") && !holds(&messages.concat(), b"SECRET"));
    assert!(messages == overhear(&programme(300, 2.0), &large).await.0);
}

#[tokio::test]
async fn a_provider_hears_nothing_of_the_other_one_or_of_its_visits() {
    let mut airline = shuttles(1, 6, 8);
    // It comes in too late for any flight to HUB.
    add_aircraft(&mut airline, "THEIRS", "ISLAND").takeoffs = 7;
    add_flight(&mut airline, "IN", ("ISLAND", 4400), ("BASE", 4460), &[0; 8]);
    let out = add_flight(&mut airline, "OUT", ("BASE", 5100), ("ISLAND", 5160), &[0; 8]);
    (out.fixed, out.tail) = (true, "THEIRS".into());
    let second = charging(1234.5, provider_at(&["BASE"], 200));
    let mut market = Market::new([("first", provider_at(&["HUB"], 200)), ("rival", second)]).await;
    let (tap, [_, tapped]) = Tap::serve(&market.rigs[0].2, |_| Ok(())).await;
    let airline_url = market.rigs[0].2.airline_url.clone();
    let urls = [[airline_url, tapped], [String::new(), market.rigs[1].2.provider_url.clone()]];
    let mut negotiation = market.prepare(&airline).await;
    negotiation.peers = market.peers_at(&urls);
    let agreed = run(&negotiation).await.unwrap().0.agreed.unwrap().proposal;
    let heard = tap.seen.lock().unwrap().concat();
    assert!(
        holds(&heard, b"HUB")
            && agreed.share_of("rival").visits.iter().any(|visit| visit.tail == "THEIRS")
    );
    for secret in [&b"rival"[..], b"BASE", b"THEIRS", &1234.5_f64.to_le_bytes()] {
        assert!(!holds(&heard, secret), "{secret:?}");
    }
}

/// Only the room that is left shows, so another airline's work is as good as any customer's.
#[tokio::test]
async fn an_airline_hears_the_same_whoever_has_booked_the_room() {
    let heard = async |booked_tail: Option<&str>| {
        let (mut rig, provider) = (Rig::new().await, provider_at(&["HUB", "BASE"], 17));
        if let Some(tail) = booked_tail {
            let mut other = shuttles(3, 2, 4);
            other.aircraft.iter_mut().for_each(|aircraft| aircraft.tail.insert_str(0, tail));
            let earlier = rig.prepare(&other, &provider).await;
            run(&earlier).await.unwrap();
            assert_eq!(earlier.confirm(tail).await.unwrap(), None);
        }
        let (messages, agreed) =
            overhear_at(rig, &shuttles(1, 3, 4), &provider, booked_tail.is_none()).await;
        assert!(agreed);
        messages
    };
    let messages = heard(Some("THEIRS")).await;
    assert!(!holds(&messages.concat(), b"THEIRS"));
    assert!(messages == heard(Some("OTHERS")).await && messages != heard(None).await);
}

#[tokio::test]
async fn no_message_names_a_person_or_a_shift() {
    let (messages, agreed) =
        overhear(&shuttles(1, 3, 4), &with_people(provider_at(&["HUB", "BASE"], 0))).await;
    assert!(agreed && !holds(&messages.concat(), b"SECRET"));
}

#[tokio::test]
async fn no_message_holds_a_wage_and_a_silent_provider_tells_no_amount() {
    let heard = async |silent: bool, scale: f64| {
        let mut provider = paying(51.25 * scale, provider_at(&["HUB", "BASE"], 30));
        provider.late_cost_per_minute = Some(100.0 * scale);
        provider.payroll.as_mut().unwrap().silent = silent;
        let (messages, agreed) =
            overhear_at(Rig::new().await, &shuttles(1, 2, 2), &provider, false).await;
        assert!(agreed && !holds(&messages.concat(), &(51.25 * scale).to_le_bytes()));
        messages
    };
    assert!(heard(true, 1.0).await == heard(true, 2.0).await);
    assert!(heard(true, 1.0).await != heard(false, 1.0).await);
}
