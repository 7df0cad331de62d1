//! Seeded damage to valid messages. Each service must answer or refuse, and never fail within.

use std::{
    any::Any,
    sync::{Arc, Mutex},
};

use prost::{Message, Name};
use prost_reflect::{DescriptorPool, DynamicMessage, ReflectMessage, Value};
use rand::{
    Rng, RngExt,
    seq::{IndexedRandom, IteratorRandom},
};
use tailpact_proto::{
    DESCRIPTORS,
    airline::v1 as airline,
    provider::v1::{self as provider, workforce_service_client::WorkforceServiceClient},
};
use tailpact_test_cases::*;
use tonic::{Code, Status};

use super::{
    rig::{Rig, channel, run},
    routing_rules::{crossing, fix},
    tap::Tap,
    worked_examples::two_checks,
};

fn damage<M: Message + Name + Default>(message: &mut M, rng: &mut impl Rng) {
    static POOL: std::sync::LazyLock<DescriptorPool> =
        std::sync::LazyLock::new(|| DescriptorPool::decode(DESCRIPTORS).unwrap());
    let mut dynamic = DynamicMessage::new(POOL.get_message_by_name(&M::full_name()).unwrap());
    dynamic.transcode_from(message).unwrap();
    let mut value = Value::Message(dynamic);
    damage_value(&mut value, rng);
    *message = value.as_message().unwrap().transcode_to().unwrap();
}

fn damage_value(value: &mut Value, rng: &mut impl Rng) {
    match value {
        Value::Message(message) => {
            // Nested messages are where most of the fields are. A time limit would only make it slow.
            let fields: Vec<_> = message
                .descriptor()
                .fields()
                .filter(|field| !["options", "time_limit_seconds"].contains(&field.name()))
                .filter(|field| !field.is_list() || message.has_field(field))
                .collect();
            let Ok(field) = fields.choose_weighted(rng, |field| {
                if field.kind().as_message().is_some() { 4 } else { 1 }
            }) else {
                return;
            };
            match rng.random_bool(0.05) {
                true => message.clear_field(field),
                false => damage_value(message.get_field_mut(field), rng),
            }
        }
        Value::List(items) if !items.is_empty() => {
            match (rng.random_range(0..10), rng.random_range(0..items.len())) {
                (0, at) => drop(items.remove(at)),
                (1, at) => items.push(items[at].clone()),
                (_, at) => damage_value(&mut items[at], rng),
            }
        }
        Value::Map(entries) => entries
            .values_mut()
            .choose(rng)
            .into_iter()
            .for_each(|entry| *entry = Value::F64(f64::NAN)),
        Value::I32(number) => {
            *number =
                *[i32::MIN, -1440, -1, 0, 1, 1440, 10_000, 5_000_000, i32::MAX].choose(rng).unwrap()
        }
        Value::U32(number) => *number = *[0, 2, 999, u32::MAX].choose(rng).unwrap(),
        Value::I64(seconds) => {
            *seconds = *[
                i64::MIN,
                0,
                *seconds + 1,
                *seconds - 86_400,
                *seconds + 30_000_000,
                7_258_118_340,
                i64::MAX,
            ]
            .choose(rng)
            .unwrap()
        }
        Value::F64(number) => {
            *number = *[f64::NAN, f64::INFINITY, -1.0, 0.0, 0.01, 1e4, 1e6, 1e9, 1e300]
                .choose(rng)
                .unwrap()
        }
        Value::String(text) => {
            *text = ["", "HUB", "\0\n'", &"é".repeat(9000)].choose(rng).unwrap().to_string()
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::EnumNumber(number) => *number = rng.random_range(-1..6),
        _ => {}
    }
}

/// Returns whether it was refused.
fn assert_clean<T>(result: &Result<T, Status>, seed: u64) -> bool {
    let Err(status) = result else { return false };
    let clean = [
        Code::InvalidArgument,
        Code::FailedPrecondition,
        Code::NotFound,
        Code::AlreadyExists,
        Code::Aborted,
    ];
    assert!(
        clean.contains(&status.code()) && !status.message().is_empty(),
        "seed {seed}: {status}"
    );
    true
}

#[tokio::test]
async fn damaged_cases_and_visits() {
    let mut rig = Rig::new().await;
    let (_, proposal) = rig.route(&two_checks(), Default::default()).await.unwrap();
    let mut refused = 0;
    for seed in 0..400 {
        let mut rng = rng(seed);
        let (mut airline, mut provider, mut proposal) =
            (two_checks(), provider_at(&["HUB"], 10), proposal.clone());
        damage(&mut airline, &mut rng);
        refused += u32::from(assert_clean(&rig.route(&airline, Default::default()).await, seed));
        if rng.random() {
            damage(&mut provider, &mut rng)
        } else {
            damage(&mut proposal, &mut rng)
        }
        refused += u32::from(assert_clean(&rig.staff(&provider, proposal).await, seed));
    }
    assert!((200..700).contains(&refused), "{refused}");
}

fn cases_with_rules() -> (airline::Case, provider::Case) {
    let (mut airline, mut provider) = (crossing(), provider_at(&["HUB", "NORTH"], 20));
    fix(&mut airline, "EARLY", "P");
    airline.connections.push(connection("Q-IN", "LATE"));
    airline.bans.push(ban("Q", "NORTH"));
    airline.slots.push(slot("P", "NORTH", 500, 900));
    airline.outages.push(outage("Q", "SOUTH", 500, 900));
    airline.ends.push(airline::End {
        tail: "P".into(),
        takeoffs_left: Some(2),
        ..Default::default()
    });
    let settings = settings(&mut airline);
    settings.turns.push(turn("HUB", "A320", 35));
    settings.fleets.push(airline::Fleet { name: "A320".into(), ..Default::default() });
    settings.end = Some(airline::EndSettings { time: Some(at(1500).into()), ..Default::default() });
    settings.partial = true;
    provider.stations[0].rosters =
        ["tue", "2027-01-11"].map(|when| roster(when, vec![shift("00:00", 16)])).into();
    provider.booked.push(booked(5, 0, 300));
    (airline, provider)
}

#[tokio::test]
async fn damaged_rules() {
    let mut rig = Rig::new().await;
    let (_, proposal) = rig.route(&two_checks(), Default::default()).await.unwrap();
    let mut refused = 0;
    for seed in 0..600 {
        let (mut rng, (mut airline, mut provider)) = (rng(seed), cases_with_rules());
        damage(&mut airline, &mut rng);
        damage(&mut provider, &mut rng);
        refused += u32::from(assert_clean(&rig.route(&airline, Default::default()).await, seed));
        refused += u32::from(assert_clean(&rig.staff(&provider, proposal.clone()).await, seed));
    }
    assert!((400..1100).contains(&refused), "{refused}");
}

/// Ten people at each station by day and ten by night, with a row in every table of a workforce.
pub(super) fn with_people(mut case: provider::Case) -> provider::Case {
    let shifts =
        [("SECRET-DAY", "06:00", "17:30", "12:00"), ("SECRET-NIGHT", "18:00", "", "01:00")];
    for station in &mut case.stations {
        station.shifts = Vec::from_iter(shifts.map(|(name, start, end, pause)| provider::Shift {
            name: name.into(),
            start: start.into(),
            end: end.into(),
            breaks: vec![provider::Break { start: pause.into(), minutes: Some(30) }],
            ..Default::default()
        }));
        case.people.extend((0..21).map(|nth| provider::Person {
            name: format!("SECRET {} {nth}", station.airport),
            station: station.airport.clone(),
            licences: vec!["B1".into()],
            pattern: Vec::from_iter((nth > 0).then(|| shifts[nth % 2].0.to_owned())),
            contractor_per_hour: (nth == 20).then_some(80.0),
            ..Default::default()
        }));
    }
    let (name, date, shift) =
        (|| "SECRET HUB 0".to_owned(), || "2027-01-11".to_owned(), || shifts[0].0.to_owned());
    let overruns = vec![provider::Overrun { percent: Some(10.0), chance: Some(0.5) }];
    provider::Case {
        roster: vec![provider::RosterRow {
            name: name(),
            date: date(),
            shift: shift(),
            overtime: true,
        }],
        absences: vec![provider::Absence {
            name: name(),
            date: "2027-01-12".into(),
            ..Default::default()
        }],
        overtime: Some(provider::Overtime { hours: Some(1.0), per_hour: Some(40.0) }),
        findings: vec![provider::Findings { work: String::new(), overruns }],
        past_jobs: vec![provider::PastJob {
            work: "A".into(),
            planned_hours: Some(2.0),
            actual_hours: Some(3.0),
        }],
        customers: vec![provider::Customer { name: "SECRET".into(), ..Default::default() }],
        needs: vec![provider::Need {
            station: "HUB".into(),
            date: date(),
            shift: shift(),
            heads: Some(11),
            ..Default::default()
        }],
        wishes: vec![provider::Wish {
            name: name(),
            date: date(),
            shift: shift(),
            ..Default::default()
        }],
        ..case
    }
}

#[tokio::test]
async fn damaged_workforces() {
    let mut rig = Rig::new().await;
    let mut workforce = WorkforceServiceClient::new(channel(&rig.provider_url));
    let (_, proposal) = rig.route(&two_checks(), Default::default()).await.unwrap();
    let mut refused = 0;
    for seed in 0..400 {
        let (mut rng, mut case) = (rng(seed), with_people(provider_at(&["HUB"], 0)));
        damage(&mut case, &mut rng);
        refused += u32::from(assert_clean(&rig.staff(&case, proposal.clone()).await, seed));
        if let Ok(submitted) =
            rig.provider.submit_case(provider::SubmitCaseRequest { case: Some(case) }).await
        {
            let mut request = provider::MakeRosterRequest::default();
            damage(&mut request, &mut rng);
            request.case_id = submitted.into_inner().case_id;
            assert_clean(&workforce.make_roster(request).await, seed);
        }
    }
    assert!((100..380).contains(&refused), "{refused}");
}

#[tokio::test]
async fn damaged_calls_in_a_negotiation() {
    let mut rig = Rig::new().await;
    let dice = Arc::new(Mutex::new(rng(0)));
    let shared = dice.clone();
    let script = move |message: &mut dyn Any| {
        let rng = &mut *shared.lock().unwrap();
        macro_rules! sometimes {
            ($($request:ty = $chance:literal),*) => {$(
                if let Some(request) = message.downcast_mut::<$request>().filter(|_| rng.random_bool($chance)) {
                    damage(request, rng);
                }
            )*};
        }
        sometimes!(
            airline::OpenRequest = 0.02,
            airline::ProposeRequest = 0.02,
            airline::RetimeRequest = 0.1,
            airline::ReviewRequest = 0.5,
            airline::CloseRequest = 0.3,
            provider::OpenRequest = 0.02,
            provider::AnswerRequest = 0.1,
            provider::ReviewRequest = 0.02,
            provider::CloseRequest = 0.3
        );
        Ok(())
    };
    let mut negotiation = rig.prepare(&two_checks(), &provider_at(&["HUB"], 10)).await;
    (negotiation.peers, negotiation.max_rounds) = (Tap::on(&rig, script).await.1, 3);
    let mut refused = 0;
    for seed in 0..150 {
        (*dice.lock().unwrap(), negotiation.id) = (rng(seed), format!("n{seed}"));
        refused += u32::from(assert_clean(&run(&negotiation).await, seed));
    }
    assert!((50..150).contains(&refused), "{refused}");
}
