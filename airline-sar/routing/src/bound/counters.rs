//! A subproblem for each maintenance limit. Counters are rounded in the aircraft's favour.

use tailpact_shared_model::Minute;

use super::{
    buckets::ResourceBuckets,
    network::{Network, Vertex},
};
use crate::model::{Counters, Reserve, Usage};

/// Subproblems for the limits that some path would go over, each with at most about `most` buckets.
pub(super) fn subproblems<'a>(network: &'a Network, most: usize) -> Vec<ResourceBuckets<'a>> {
    let Some(limits) = network.settled.check(network.fleet).map(|check| check.limits) else {
        return Vec::new();
    };
    let flying = usage(network, limits.flying, |usage| usage.flying, most);
    let takeoffs = usage(network, limits.takeoffs, |usage| usage.takeoffs, most);
    [flying, takeoffs, age(network, limits.age, most / 4)].into_iter().flatten().collect()
}

/// The least that any of the fleet's tails must have left, if all must.
fn least_reserve<T: Ord>(network: &Network, of: impl Fn(&Reserve) -> T) -> Option<T> {
    let Network { settled, fleet, .. } = *network;
    settled.tails_of(fleet).map(|tail| settled.tails[tail].reserve.map(&of)).min().flatten()
}

/// The counters that an edge sets, whatever they were.
fn reset(network: &Network, edge: usize) -> Option<Counters> {
    match network.vertices[network.edges[edge].to] {
        Vertex::Aircraft(aircraft) => {
            network.settled.tails[aircraft].check.map(|check| check.counters)
        }
        _ => network.edges[edge].check.map(Counters::checked),
    }
}

fn usage<'a>(
    network: &'a Network,
    limit: i32,
    of: fn(Usage) -> i32,
    most: usize,
) -> Option<ResourceBuckets<'a>> {
    let read =
        |counters: Counters| of(Usage { flying: counters.flying, takeoffs: counters.takeoffs });
    let used = |vertex: &Vertex| match *vertex {
        Vertex::Leg(leg) => Some(of(leg.usage())),
        Vertex::End => least_reserve(network, |reserve| of(reserve.usage)),
        _ => None,
    };
    let used: Vec<Option<i32>> = network.vertices.iter().map(used).collect();
    let mut highest = vec![0; used.len()];
    for (index, edge) in network.edges.iter().enumerate() {
        let before = reset(network, index).map_or(highest[edge.from], read);
        highest[edge.to] = highest[edge.to].max(before.saturating_add(used[edge.to].unwrap_or(0)));
    }
    highest.iter().find(|&&counter| counter > limit)?;

    let in_steps = |amount: i32, steps: usize| i64::from(amount) * steps as i64 / i64::from(limit);
    let kept = |&steps: &usize| {
        let all: i64 = used.iter().flatten().map(|&amount| in_steps(amount, steps)).sum();
        all * i64::from(limit) / steps as i64
    };
    // Of the numbers of steps that fit, the one that loses the least by rounding.
    let most = most.min(limit as usize);
    let steps = (most.div_ceil(2)..=most).rev().max_by_key(kept)?;
    // The last state is for an aircraft that starts over the limit.
    let mut buckets = ResourceBuckets::new(network, steps + 2);
    for (extension, used) in buckets.extensions.iter_mut().zip(used) {
        if let Some(amount) = used {
            (extension.shift, extension.limit) = (in_steps(amount, steps) as usize, steps + 1);
        }
    }
    for (edge, state) in buckets.resets.iter_mut().enumerate() {
        let counter = reset(network, edge).map(read);
        *state = counter.map(|counter| (in_steps(counter, steps) as usize).min(steps + 1));
    }
    Some(buckets)
}

/// A state is the time by which the next check is due, the latest first.
fn age<'a>(network: &'a Network, limit: i32, most: usize) -> Option<ResourceBuckets<'a>> {
    let lands = |vertex: &Vertex| match *vertex {
        Vertex::Leg(leg) => Some(leg.arrival),
        Vertex::End => least_reserve(network, |reserve| reserve.end(None)),
        _ => None,
    };
    let lands: Vec<Option<Minute>> = network.vertices.iter().map(lands).collect();
    let last = lands.iter().flatten().max()?;
    let due = |edge: usize| reset(network, edge).map(|counters| counters.since + limit);
    let mut dues: Vec<Minute> =
        (0..network.edges.len()).filter_map(due).filter(|due| due < last).collect();
    dues.sort_unstable_by(|a, b| b.cmp(a));
    let grain = (*dues.first()? - *dues.last()?) / most as i32;
    dues.dedup_by(|earlier, kept| *kept - *earlier <= grain);
    dues.insert(0, Minute::NEVER);
    let not_before = |time: Minute| dues.partition_point(|&due| due >= time);
    let mut buckets = ResourceBuckets::new(network, dues.len());
    for (extension, lands) in buckets.extensions.iter_mut().zip(&lands) {
        extension.limit = lands.map_or(dues.len(), not_before);
    }
    for (edge, state) in buckets.resets.iter_mut().enumerate() {
        *state = due(edge).map(|due| not_before(due) - 1);
    }
    Some(buckets)
}
