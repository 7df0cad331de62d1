//! The provider's people, promises and customers, as rows and as words.

use tailpact_proto::{exchange::v1::Promise, provider::v1 as provider};
use tailpact_shared_model::same_airport;

use crate::tables::{Cell, Table, flag, local_time, minute, text, time};

/// Its times are UTC, like a plan's, and its last two columns the station's own.
pub(crate) fn assignments(plan: &provider::Plan) -> Table {
    let row = |row: &provider::Assignment| {
        let station = plan.stations.iter().find(|duty| {
            duty.provider == row.provider && same_airport(&duty.station, &row.station)
        });
        let shift = station
            .and_then(|station| station.shifts.get(row.shift as usize))
            .map_or("", |shift| &shift.name);
        let [from, until] = [row.start, row.end]
            .map(|moment| station.map_or(text(""), |station| local_time(station, moment)));
        vec![
            text(&row.name),
            text(&row.tail),
            time(row.start),
            time(row.end),
            text(&row.station),
            text(shift),
            flag(row.extra),
            from,
            until,
        ]
    };
    let headings =
        "name tail start end station shift extra local_start local_end".split(' ').collect();
    Table { headings, rows: plan.assignments.iter().map(row).collect() }
        .with("customer", plan.assignments.iter().map(|row| &*row.customer))
        .with("provider", plan.assignments.iter().map(|row| &*row.provider))
}

/// Those that no longer hold come first.
pub(crate) fn promises(work: &provider::Work) -> Table {
    let holding = work
        .plan
        .iter()
        .flat_map(|plan| &plan.visits)
        .filter(|visit| visit.promise.as_ref().is_some_and(|promise| promise.holds));
    let row = |visit: &provider::StaffedVisit| {
        let promise = visit.promise.clone().unwrap_or_default();
        let names = [&visit.customer, &visit.negotiation_id, &visit.station, &visit.tail]
            .map(|name| text(name));
        let [expected, late] = match promise.expected_ready {
            Some(_) => [time(promise.expected_ready), Cell::Number(promise.expected_late_minutes)],
            None => [text(""), text("")],
        };
        let figures = [
            expected,
            Cell::Number(promise.promised_late_minutes),
            late,
            text(if promise.holds { "true" } else { "false" }),
        ];
        names
            .into_iter()
            .chain([visit.arrival, visit.due, promise.promised_ready].map(time))
            .chain(figures)
            .collect()
    };
    let headings = "customer negotiation station tail arrival due promised_ready expected_ready promised_late_minutes expected_late_minutes holds";
    Table {
        headings: headings.split(' ').collect(),
        rows: work.broken.iter().chain(holding).map(row).collect(),
    }
}

pub(crate) fn changed(work: &provider::Work) -> Table {
    let row = |visit: &provider::StaffedVisit| {
        let names = [&visit.customer, &visit.station, &visit.tail].map(|name| text(name));
        let [earlier, team] =
            [visit.earlier_team(), visit.team].map(|size| Cell::Number(size.into()));
        names
            .into_iter()
            .chain([earlier, time(visit.earlier_start), team, time(visit.start), time(visit.end)])
            .collect()
    };
    let headings =
        "customer station tail earlier_team earlier_start team start end".split(' ').collect();
    Table { headings, rows: work.changed.iter().map(row).collect() }.with_teams(work.changed.iter())
}

pub(crate) fn customers(accounts: &[provider::Account]) -> Table {
    let row = |account: &provider::Account| {
        let costs = account.costs.unwrap_or_default();
        let figures = [
            account.visits.into(),
            costs.income,
            costs.labour_cost,
            costs.late_cost,
            costs.extra_cost,
            costs.provider_cost,
            account.profit,
        ];
        [text(&account.customer)].into_iter().chain(figures.map(Cell::Number)).collect()
    };
    let headings =
        "customer visits income labour_cost late_cost extra_cost cost profit".split(' ').collect();
    Table { headings, rows: accounts.iter().map(row).collect() }
}

pub(crate) fn roster(rows: &[provider::RosterRow]) -> Table {
    let row = |row: &provider::RosterRow| {
        [&row.name, &row.date, &row.shift].map(|cell| text(cell)).into()
    };
    Table { headings: vec!["name", "date", "shift"], rows: rows.iter().map(row).collect() }
        .with("overtime", rows.iter().map(|row| if row.overtime { "true" } else { "" }))
}

/// For a terminal.
pub fn accounts_table(accounts: &[provider::Account]) -> String {
    let width =
        accounts.iter().map(|account| account.customer.escape_debug().count()).fold(8, usize::max);
    let line = |account: &provider::Account| {
        let (costs, customer) =
            (account.costs.unwrap_or_default(), account.customer.escape_debug().to_string());
        format!(
            "\n{customer:<width$}{:>8}{:>14.2}{:>14.2}{:>14.2}",
            account.visits, costs.income, costs.provider_cost, account.profit
        )
    };
    format!(
        "{:<width$}{:>8}{:>14}{:>14}{:>14}{}",
        "customer",
        "visits",
        "income",
        "cost",
        "profit",
        String::from_iter(accounts.iter().map(line))
    )
}

/// One that no longer holds.
pub fn promise_line(promise: &Promise) -> String {
    let (tail, station, due) =
        (promise.tail.escape_debug(), promise.station.escape_debug(), minute(promise.due));
    let now = match promise.expected_ready {
        Some(_) => format!(
            "is now expected at {}, with {:.1}",
            minute(promise.expected_ready),
            promise.expected_late_minutes
        ),
        None => "can no longer be staffed".to_owned(),
    };
    format!(
        "{tail} at {station}, due {due}, was promised for {}, with {:.1} minutes late on average; it {now}",
        minute(promise.promised_ready),
        promise.promised_late_minutes
    )
}
