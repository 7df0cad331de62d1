//! `tailpact run`.

use std::{
    fs,
    io::ErrorKind,
    panic::resume_unwind,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

use anyhow::Result;
use clap::Args;
use serde_json::Value;
use tailpact_input_files::{EarlierPlan, Output};
use tailpact_proto::provider::v1::GetPlanResponse;
use tailpact_report::{
    PAGE, add_tables, case_name, change_summary, heads_summary, open_flights, page,
    recovery_summary, retiming_summary, trim_for_page,
};
use tailpact_service_runtime::{
    OpenFlights, Progress, ReplanArgs, SolverArgs, Solving, json, print, stop_signal,
};

use super::{
    NegotiationArgs,
    savings::{Companies, comparison},
    vetoes::costliest_veto,
};
use crate::{
    case::Case,
    embedded::{Embedded, Negotiated},
    results::{
        AGREEMENT, ROUNDS, add_agreement, add_rounds, how_it_ended, print_payments, print_shares,
        warn_of_overloads,
    },
};

const PLAN: &str = "plan.json";
const NON_JOINT: &str = "non-joint.json";
const TOLD_ONCE: &str = "told-once.json";
const WRITING_A_FLIGHT: Duration = Duration::from_micros(100);

#[derive(Args)]
pub(super) struct Run {
    /// A folder with the folders airline, and provider or providers
    case: PathBuf,
    /// Where to write plan.json, told-once.json, non-joint.json, report.html and the rest
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// If not every flight can be flown, write the plan that leaves the fewest open, and exit with 3
    #[arg(long)]
    partial: bool,
    /// Add to the report what more or fewer heads in each of the provider's shifts are worth. That takes many searches
    #[arg(long, conflicts_with = "time_limit")]
    shift_values: bool,
    /// Negotiate on the terms that provider.toml has for this customer
    #[arg(long, value_name = "NAME", env = "TAILPACT_CUSTOMER_TERMS")]
    customer: Option<String>,
    #[command(flatten)]
    replan: ReplanArgs,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

impl Run {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let mut earlier =
            EarlierPlan::for_airline(self.replan.previous.as_deref(), self.replan.now)?;
        let mut case = match &mut earlier {
            Some(earlier) => Case::resume(&self.case, earlier, self.replan.now)?,
            None => Case::read(&self.case)?,
        };
        case.providers = case.providers.for_customer(self.customer.as_deref())?;
        if self.partial {
            case.airline.allow_partial();
        }
        for name in [PLAN, TOLD_ONCE, NON_JOINT, AGREEMENT, ROUNDS, PAGE] {
            Output::probe(&self.out.join(name))?;
        }
        let solving = Solving::from(&self.negotiation.solving).by(&self.solver);
        // The report and the tables take longer the more flights there are.
        let writing = WRITING_A_FLIGHT * case.airline.case().flights.len() as u32;
        let deadline = solving.deadline(began).map(|end| end - writing.min((end - began) / 4));
        let mut services = Embedded::start(case.clone(), solving).await?;
        services.shift_values = self.shift_values;
        let progress = Progress::show();
        let mut done =
            services.negotiate(self.negotiation.max_rounds, began, deadline, stop_signal()).await?;
        drop(progress);
        done.led.name = case_name(&done.led.name, &self.case);
        trim_for_page(&mut done.led);
        for plan in [&mut done.plan, &mut done.non_joint].into_iter().chain(&mut done.told_once) {
            *plan = std::mem::take(plan).with_earlier(earlier.as_ref());
            plan.customer.clone_from(&self.customer);
        }
        let baseline = match &earlier {
            Some(earlier) => Companies::left_alone(
                &case,
                earlier,
                &done.plan,
                done.led.plan.as_ref().and_then(|plan| plan.left_alone.as_ref()),
            ),
            None => done
                .told_once
                .as_ref()
                .map(Companies::of)
                .ok_or_else(|| "there is no told-once plan".to_owned()),
        };
        let left_alone = baseline.as_ref().ok().filter(|_| earlier.is_some());
        // At tens of thousands of flights, each of the two takes seconds.
        let (output, page) = thread::scope(|scope| {
            let page = scope.spawn(|| report(&done, left_alone));
            (
                checked_files(&case, &done, &self.out),
                page.join().unwrap_or_else(|panic| resume_unwind(panic)),
            )
        });
        let mut output = output?;
        output.add(&self.out.join(PAGE), page?.as_bytes())?;
        output.commit()?;
        // That of an earlier run would pass for this one's.
        if done.told_once.is_none() {
            fs::remove_file(self.out.join(TOLD_ONCE)).or_else(|error| {
                if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) }
            })?;
        }
        done.led.plan.iter().flat_map(recovery_summary).try_for_each(|line| print(&line))?;
        warn_of_overloads(&done.ending)?;
        print(&comparison(baseline.as_ref().map_err(String::as_str), &done.plan, &done.non_joint))?;
        print(&how_it_ended(done.ending.conclusion))?;
        print_shares(&done.ending)?;
        print_payments(&done.ending)?;
        let heads = done.followed.plan.as_ref().and_then(heads_summary);
        heads.iter().chain(&costliest_veto(&done)).try_for_each(|line| print(line))?;
        let changes = done
            .led
            .plan
            .as_ref()
            .map_or_else(Vec::new, |plan| change_summary(plan, done.followed.plan.as_ref()));
        changes
            .iter()
            .chain(&retiming_summary(&done.plan.retimed))
            .try_for_each(|line| print(line))?;
        print(&format!(
            "The plan is in {}; open {} to see it.",
            self.out.join(PLAN).display(),
            self.out.join(PAGE).display()
        ))?;
        Ok(OpenFlights::none_among(done.led.plan.as_ref().map(open_flights).unwrap_or_default())?)
    }
}

/// All but the page.
fn checked_files(case: &Case, done: &Negotiated, out: &Path) -> Result<Output> {
    let (checker, mut output) = (case.checker(), Output::default());
    let told_once = done.told_once.as_ref().map(|plan| (TOLD_ONCE, plan));
    for (name, plan) in
        [(PLAN, &done.plan), (NON_JOINT, &done.non_joint)].into_iter().chain(told_once)
    {
        // Each company has checked its own side, and this is the two as one.
        checker.vouch(plan)?;
        output.add_json(&out.join(name), plan)?;
    }
    add_agreement(&mut output, out, &done.ending)?;
    add_rounds(&mut output, out, &done.id, &done.rounds, &done.costs())?;
    add_tables(&mut output, out, done.led.plan.as_ref(), done.followed.plan.as_ref())?;
    Ok(output)
}

fn report(done: &Negotiated, left_alone: Option<&Companies>) -> Result<String> {
    let with_baseline = |mut side: Value, position: usize| {
        side["left_alone"] =
            left_alone.map_or(Value::Null, |companies| companies.as_plan(position));
        side
    };
    let (led, mut followed) =
        (with_baseline(json(&done.led)?, 0), with_baseline(json(&done.followed)?, 1));
    let named = done.books.iter().filter(|(name, _)| !name.is_empty()).zip(1..);
    let companies = named.map(|((name, books), position)| {
        json(&GetPlanResponse { name: name.clone(), ..books.clone() })
            .map(|side| with_baseline(side, position))
    });
    followed["companies"] = companies.collect::<Result<_, _>>()?;
    Ok(page(Some(led), Some(followed)))
}
