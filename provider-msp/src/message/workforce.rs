//! A `Case` message's people, findings and customers.

use std::collections::HashSet;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, Money, Price, name_key};
use tailpact_staffing::case;

pub(super) fn workforce<'a>(given: &'a wire::Case, faults: &mut Faults) -> case::Workforce<'a> {
    let person = |person: &'a wire::Person| case::Person {
        name: &person.name,
        station: &person.station,
        licences: &person.licences,
        pattern: &person.pattern,
        pattern_start: &person.pattern_start,
        contractor_per_hour: person.contractor_per_hour,
        overtime_hours: person.overtime_hours,
        overtime_per_hour: person.overtime_per_hour,
        rest_hours: person.rest_hours,
    };
    let rostered = |wire::RosterRow { name, date, shift, overtime }: &'a wire::RosterRow| {
        case::RosterRow { name, date, shift, overtime: *overtime }
    };
    let absence =
        |(row, wire::Absence { name, date, last_date, start, end }): (usize, &'a wire::Absence)| {
            case::Absence {
                name,
                date,
                last_date,
                start: faults.time_if_given(format_args!("absences[{row}].start"), *start),
                end: faults.time_if_given(format_args!("absences[{row}].end"), *end),
            }
        };
    let findings = |findings: &'a wire::Findings| case::Findings {
        work: &findings.work,
        overruns: findings
            .overruns
            .iter()
            .map(|overrun| (overrun.percent, overrun.chance))
            .collect(),
    };
    let past_job = |job: &'a wire::PastJob| case::PastJob {
        work: &job.work,
        planned_hours: job.planned_hours,
        actual_hours: job.actual_hours,
    };
    let (overtime, promises) =
        (given.overtime.unwrap_or_default(), given.promises.unwrap_or_default());
    case::Workforce {
        people: given.people.iter().map(person).collect(),
        roster: given.roster.iter().map(rostered).collect(),
        absences: given.absences.iter().enumerate().map(absence).collect(),
        overtime_hours: overtime.hours,
        overtime_per_hour: overtime.per_hour,
        rest_hours: given.rostering.as_ref().and_then(|rules| rules.rest_hours),
        pauses: given.pauses,
        resize_teams: given.resize_teams,
        findings: given.findings.iter().map(findings).collect(),
        past_jobs: given.past_jobs.iter().map(past_job).collect(),
        promise_ready_minutes: promises.ready_minutes,
        promise_late_minutes: promises.late_minutes,
    }
}

pub(super) fn check_customers(given: &wire::Case, faults: &mut Faults) {
    let mut names = HashSet::new();
    for (index, customer) in given.customers.iter().enumerate() {
        let at = format!("customers[{index}]");
        if faults.name(format_args!("{at}.name"), &customer.name)
            && !names.insert(name_key(&customer.name))
        {
            faults.add(
                FaultKind::Duplicate,
                format_args!("{at}.name"),
                format!("{:?} is listed twice", customer.name),
            );
        }
        faults.number(
            format_args!("{at}.late_cost_per_minute"),
            Some(customer.late_cost_per_minute()),
            0.0..=Money::MAX_RATE,
        );
        faults.number(
            format_args!("{at}.price_factor"),
            Some(customer.price_factor()),
            0.0..=100.0,
        );
        let price = Price {
            station: String::new(),
            per_job: customer.price(),
            by_work: customer.prices.clone(),
            per_hour: customer.price_per_hour(),
        };
        price.checked(&at, ["price", "prices", "price_per_hour"], faults);
    }
}
