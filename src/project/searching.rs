//! The questions whose answers lie in several files.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::graph::Role;
use super::panics::{Halt, contain};
use super::viewing::Viewer;
use crate::query::{Occurrence, Search, View};
use crate::source::FileId;

/// How many importers are checked for what they pass to a parameter, so that a hover stays quick.
const MAX_CALLING_FILES: usize = 8;

pub struct Gathered {
    pub occurrences: Vec<Occurrence>,
    /// The files that could not be searched, each with the cause.
    pub missed: Vec<(FileId, Halt)>,
}

/// What `look` finds in another file. A file that is past a limit must not end the search of the others.
fn look_in<T>(viewer: &Viewer, file: FileId, look: impl Fn(&mut View) -> Vec<T>) -> Result<Vec<T>, Halt> {
    let mut found = Vec::new();
    contain(|| viewer.view(file, None, &mut |_, view| found = look(view)))?;
    Ok(found)
}

/// The union of what other files pass to the parameter at an offset.
pub fn passed_by_importers(viewer: &Viewer, home: FileId, view: &View, offset: u32) -> Option<String> {
    let (parameter, files) = (view.exposed_parameter(offset)?, &viewer.graph.files);
    let mut importers: Vec<_> =
        files[home].importers.iter().copied().filter(|&it| files[it].role == Role::Source).collect();
    importers.sort_by_key(|&file| &files[file].path);
    let passed_in = |&file| look_in(viewer, file, |view| view.arguments_to(&parameter)).unwrap_or_default();
    let mut passed: Vec<_> = importers.par_iter().take(MAX_CALLING_FILES).flat_map_iter(passed_in).collect();
    let mut seen = FxHashSet::default();
    passed.retain(|ty| seen.insert(ty.clone()));
    let is_union = passed.len() > 1;
    let members =
        passed.into_iter().map(|ty| if is_union && ty.starts_with(['(', '<']) { format!("({ty})") } else { ty });
    members.reduce(|union, member| format!("{union} | {member}"))
}

/// Looks in the files that spell the name, and then in the importers of each file that turns out to use it.
pub fn gather(
    viewer: &Viewer,
    (home, view): (FileId, &mut View),
    search: &mut Search,
    is_renaming: bool,
    is_cancelled: &AtomicBool,
) -> Gathered {
    let mut gathered = Gathered { occurrences: view.occurrences(&search.spellings, is_renaming), missed: Vec::new() };
    if search.is_private {
        return gathered;
    }
    let files = &viewer.graph.files;
    let spells_it = |text: &str| search.spellings.iter().any(|name| text.contains(name.as_str()));
    let spelling = files.iter().filter(|(_, file)| file.source.as_ref().is_some_and(|it| spells_it(it.text())));
    let mut pending: Vec<FileId> = spelling.map(|(id, _)| id).collect();
    let mut seen = FxHashSet::from_iter([home]);
    loop {
        let (declaring, exporting) = search.sources(&gathered.occurrences);
        pending.extend(exporting.iter().filter_map(|&file| files.get(file)).flat_map(|file| &file.importers));
        pending.retain(|file| (files[*file].role != Role::Silent || declaring.contains(file)) && seen.insert(*file));
        if pending.is_empty() {
            return gathered;
        }
        let wanted = std::mem::take(&mut pending).into_par_iter().filter(|_| !is_cancelled.load(Ordering::Relaxed));
        let search_in = |file| (file, look_in(viewer, file, |view| view.occurrences(&search.spellings, is_renaming)));
        for (file, outcome) in wanted.map(search_in).collect::<Vec<_>>() {
            match outcome {
                Ok(found) => gathered.occurrences.extend(found),
                Err(halt) => gathered.missed.push((file, halt)),
            }
        }
    }
}
