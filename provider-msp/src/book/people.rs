//! Who is put on the booked visits. They keep their aircraft where they can, so that a shift's sheet changes little.

use std::collections::HashMap;

use tailpact_proto::provider::v1::Assignment;
use tailpact_shared_model::name_key;
use tailpact_staffing::{
    Problem,
    internal::{PostedWork, Posting, Station, Timetable},
};

use super::{Book, Surroundings};
use crate::message::minute;

impl Book {
    /// Gives the visits that were `found` their people. Returns those of the timetable's other visits, which come first.
    pub(crate) fn take_people(
        &mut self,
        found: &Surroundings,
        problem: &Problem,
        timetable: &Timetable,
    ) -> Vec<Vec<Assignment>> {
        let own = timetable.visits.len() - found.keys.len();
        let stored = |station: &Station| {
            let people = HashMap::<_, _>::from_iter(
                station.people.iter().map(|person| name_key(&person.name)).zip(0..),
            );
            let entries = found
                .keys
                .iter()
                .zip(own..)
                .filter_map(|(key, visit)| Some((self.entries.get(key)?, visit)));
            let rows =
                entries.flat_map(|(entry, visit)| entry.people.iter().map(move |row| (row, visit)));
            Vec::from_iter(rows.filter_map(|(row, visit)| {
                Some(Posting {
                    person: *people.get(&name_key(&row.name))?,
                    work: PostedWork::Visit(visit),
                    start: minute(row.start)?,
                    end: minute(row.end)?,
                    is_extra: row.extra,
                })
            }))
        };
        let earlier = Vec::from_iter(problem.stations.iter().map(stored));
        let mut by_visit = vec![Vec::new(); timetable.visits.len()];
        for (station, postings) in problem.stations.iter().zip(timetable.postings(&earlier)) {
            for Posting { person, work, start, end, is_extra } in postings {
                if let PostedWork::Visit(visit) = work {
                    by_visit[visit].push(Assignment {
                        name: station.people[person].name.clone(),
                        start: Some(start.into()),
                        end: Some(end.into()),
                        extra: is_extra,
                        ..Default::default()
                    });
                }
            }
        }
        let now = self.now_for(found);
        for (key, people) in found.keys.iter().zip(by_visit.split_off(own)) {
            self.entries.entry(*key).and_modify(|entry| entry.take_people(people, now));
        }
        by_visit
    }
}
