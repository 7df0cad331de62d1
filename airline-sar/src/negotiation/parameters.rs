//! Every value that the airline's negotiating was tuned with, and why it is what it is.

use tailpact_routing::internal::Effort;

/// A wide search is free to change much, and a narrow one refines.
pub(super) const WIDE: Effort = Effort { heat: 0.7, length: 0.9 };
pub(super) const NARROW: Effort = Effort { heat: 0.15, length: 0.2 };
/// Up to so many moves, a search is quick enough for every one to be wide.
pub(super) const QUICK_MOVES: f64 = 7.5e5;
/// How long before departure the non-joint visits might be due, in sixteenths of the standard time.
pub(super) const HEDGES: [i32; 6] = [0, 1, 2, 4, 8, 16];
/// A saving below one part in this many counts as nothing.
pub(super) const NEGLIGIBLE: i64 = 5000;
/// The most searches in a negotiation, and the most in a row that come to nothing: where they are
/// quick, and otherwise. Later ones seldom save anything.
pub(super) const QUICK_RATION: (u64, usize) = (20, 6);
pub(super) const RATION: (u64, usize) = (9, 4);
/// A search gets this share of a call's time. The rest is for another, in case it finds nothing new.
pub(super) const SEARCH_TIME: f64 = 0.7;
/// Of a negotiation's time, so many searches' worth is kept for those that a success brings on, and for
/// the provider.
pub(super) const SPARE_SEARCHES: usize = 1;
/// Room that is never tried is never found, so after a setback crowding is priced so many times lower.
pub(super) const BOLDNESS: f64 = 5.0;
/// The expected minutes that a sooner due time must save at first. Less would burden the provider
/// for next to nothing.
pub(super) const WORTHWHILE: f64 = 0.1;
/// After the provider declines, that grows so many times and to at least so much, and crowding gets
/// dearer. The steps are large because few rounds are left.
pub(super) const WORTHWHILE_GROWTH: f64 = 4.0;
pub(super) const WORTHWHILE_AFTER_DECLINE: f64 = 0.5;
pub(super) const CAUTION_GROWTH: f64 = 2.0;

/// How far short of the provider's turning point a due time is set, since that point is an estimate.
pub(super) const MARGIN: i32 = 5;
/// How much of a surprise in one window is expected again. The rest was the doing of other visits.
pub(super) const SURPRISE_RECURS: f64 = 0.5;

/// Minutes of delay that one check too many is taken to cost in each half hour.
pub(super) const USUAL_PRICE: f64 = 4.0;
/// How much of the gap between forecast and outcome one round closes.
pub(super) const LEARNING_RATE: f64 = 0.7;
/// In checks: half hours this close to the fullest count as full too.
pub(super) const AS_FULL: f64 = 0.3;
/// In checks: heavier waiting raises the price, and does not take away more room.
pub(super) const MOST_TAKEN_AWAY: f64 = 0.7;
/// Minutes of waiting that are put down to chance.
pub(super) const NOISE: f64 = 0.1;

/// How often every visit may change its provider, once all have one.
pub(super) const SWEEPS: usize = 4;
/// Minutes of delay that it must save to take a visit from the provider that an earlier plan gave it.
pub(super) const LOYALTY: f64 = 0.1;
/// After a provider declines more work, its visits count as dearer by this share of the mean cost of a
/// visit, and so many times that after each further decline. Few rounds are left, so the steps are large.
pub(super) const AVERSION: f64 = 0.05;
pub(super) const AVERSION_GROWTH: i64 = 8;

/// On a lean roster a check too many waits for a whole other one: so many minutes of delay in each half hour. That
/// price rises with the queue, this steeply, and one window's bad luck is remembered up to so many minutes.
pub(super) const LEAN_PRICE: f64 = 30.0;
pub(super) const LEAN_STEEPNESS: i32 = 6;
pub(super) const LEAN_SURPRISE: f64 = 30.0;
/// Where heads can be added, a queue is short, and its price rises less steeply.
pub(super) const STEERED_STEEPNESS: i32 = 2;
/// A late landing that misses its shift delays so many flights.
pub(super) const MISSED_SHIFT: f64 = 3.0;
/// The searches and the patience on a lean roster, whose answers teach more than others do.
pub(super) const LEAN_RATION: (u64, usize) = (12, 5);

/// Where heads are chosen, the searches: where they are quick, and otherwise. Each tries something else, so all are made.
pub(super) const QUICK_SQUEEZES: u64 = 24;
pub(super) const SQUEEZES: u64 = 13;
/// The first of them take these shares off every band. Checks that were placed with no thought of wages spread easily.
pub(super) const FIRST_CUTS: [f64; 2] = [0.3, 0.2];
/// A search that moves work between shifts and stations, and one that makes the most of where it went.
pub(super) const RESHAPING: Effort = Effort { heat: 0.6, length: 0.45 };
pub(super) const SETTLING: Effort = Effort { heat: 0.35, length: 0.3 };
/// A plan that was just reshaped is searched on from, even if it is dearer by this share of its wages, since settling
/// wins about that back.
pub(super) const ALLOWANCE: f64 = 0.08;
/// In checks: about one head, and the smallest team.
pub(super) const A_HEAD: f64 = 0.1;
pub(super) const A_TEAM: f64 = 0.5;
/// Of the room that one band gives up, the next gets this share.
pub(super) const TRADED: f64 = 0.6;
/// A change of roster that would move a larger share of all work is not tried. One is tried for so many stations.
pub(super) const MOST_MOVED: f64 = 0.25;
pub(super) const STATIONS_FOR_A_CHANGE: usize = 3;
/// A check beyond a band's room costs a search this share of the band's price, spread over about its length. The rest
/// is shared with the other days that go beyond it.
pub(super) const OVERFLOW_SHARE: f64 = 0.6;
pub(super) const HALF_HOURS_OF_A_CHECK: f64 = 18.0;
/// A provider is expected to add heads for one job, rather than be late for this share of a band's price.
pub(super) const MORE_HEADS: f64 = 0.1;
/// The minutes by which a check that is late at all tends to be so.
pub(super) const TYPICAL_LATENESS: i32 = 90;
/// In choosing the plan to search from, a company's loss against the told-once plan counts so many times again.
pub(super) const LOSS_WEIGHT: f64 = 2.0;
/// Of the airline's loss by a plan that was just reshaped, this share does not count.
pub(super) const EXCUSED: f64 = 0.5;
/// While the airline would lose by that plan, wages count for this share, and for that share again after each search.
pub(super) const RETREAT: f64 = 0.6;
pub(super) const LEAST_WEIGHT: f64 = 0.25;
