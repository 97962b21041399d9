//! The strongly connected components of the imports, and an order within each.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::graph::{Files, Role};
use crate::source::FileId;

/// One file, or the files of one import cycle.
pub struct Component {
    /// The components that its files import. All have lower numbers.
    pub imports: Vec<usize>,
    /// How long a chain of components lies below it.
    pub height: u32,
}

#[derive(Clone, Copy)]
pub struct Rank {
    pub component: usize,
    /// Its turn within the component. Paths and imports alone decide it.
    pub turn: usize,
}

#[derive(Default)]
pub struct Order {
    pub components: Vec<Component>,
    pub ranks: FxHashMap<FileId, Rank>,
}

struct Visit {
    file: FileId,
    imports: Vec<FileId>,
    /// The earliest file still open that it leads back to.
    lowest: usize,
}

impl Order {
    /// Tarjan's algorithm, which finishes each component after all that it imports.
    pub fn new(files: &Files) -> Self {
        let (mut order, mut numbers) = (Self::default(), FxHashMap::<FileId, usize>::default());
        let (mut open, mut visits) = (Vec::new(), Vec::<Visit>::new());
        for (root, _) in files.iter().filter(|(_, file)| file.role != Role::Silent) {
            let mut entering = (!numbers.contains_key(&root)).then_some(root);
            loop {
                if let Some(file) = entering.take() {
                    visits.push(Visit { file, imports: files[file].links.files().collect(), lowest: numbers.len() });
                    numbers.insert(file, numbers.len());
                    open.push(file);
                }
                let Some(visit) = visits.last_mut() else { break };
                match visit.imports.pop().map(|import| (import, numbers.get(&import))) {
                    Some((import, _)) if order.ranks.contains_key(&import) => {}
                    Some((_, Some(&number))) => visit.lowest = visit.lowest.min(number),
                    Some((import, None)) => entering = Some(import),
                    None => {
                        let Some(Visit { file, lowest, .. }) = visits.pop() else { break };
                        if lowest == numbers[&file] {
                            let start = open.iter().rposition(|&it| it == file).unwrap_or(0);
                            order.add_component(files, open.split_off(start));
                        } else if let Some(importer) = visits.last_mut() {
                            importer.lowest = importer.lowest.min(lowest);
                        }
                    }
                }
            }
        }
        order
    }

    pub fn height(&self, rank: Rank) -> u32 {
        self.components[rank.component].height
    }

    fn add_component(&mut self, files: &Files, members: Vec<FileId>) {
        let imported = members.iter().flat_map(|&member| files[member].links.files());
        let mut imports: Vec<usize> = imported.filter_map(|it| Some(self.ranks.get(&it)?.component)).collect();
        imports.sort_unstable();
        imports.dedup();
        let height = imports.iter().map(|&it| self.components[it].height + 1).max().unwrap_or(0);
        let component = self.components.len();
        self.components.push(Component { imports, height });
        let members = if members.len() > 1 { imports_first(files, &members) } else { members };
        self.ranks.extend(members.into_iter().enumerate().map(|(turn, file)| (file, Rank { component, turn })));
    }
}

/// A cycle's files in the order that a loader would finish them, had it started at the first by path.
fn imports_first(files: &Files, members: &[FileId]) -> Vec<FileId> {
    let mut unvisited: FxHashSet<FileId> = members.iter().copied().collect();
    let first = members.iter().copied().min_by_key(|&it| &files[it].path);
    let (mut finished, mut pending) = (Vec::new(), Vec::from_iter(first.map(|it| (it, false))));
    while let Some((file, has_imports_done)) = pending.pop() {
        if has_imports_done {
            finished.push(file);
        } else if unvisited.remove(&file) {
            let mut imports: Vec<FileId> = files[file].links.files().filter(|it| unvisited.contains(it)).collect();
            imports.sort_by_key(|&it| &files[it].path);
            pending.push((file, true));
            pending.extend(imports.into_iter().rev().map(|it| (it, false)));
        }
    }
    finished
}
