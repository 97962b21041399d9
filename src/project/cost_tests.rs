//! Guards speed by counting what a call allocates, which unlike time is the same on a busy machine.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::AtomicBool;

use super::state::Project;
use super::{Input, Options, Request};

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

type Files = Vec<(String, String)>;

/// The bytes that each of these updates allocates, on one thread. None may find an error.
fn costs<const N: usize>(mode: &str, updates: [Files; N]) -> [usize; N] {
    let options = Options::parse(&format!(r#"{{ "mode": "{mode}", "environments": [] }}"#)).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 20).build().unwrap();
    pool.install(|| {
        let mut project = Project::new(options).ok().unwrap();
        let mut cost = |files: Files| {
            let request =
                Request::Update(files.into_iter().map(|(key, text)| (key, Some(Input::Text(text)))).collect());
            let before = ALLOCATED.get();
            let report = project.run(request, &AtomicBool::new(false)).ok().flatten().unwrap();
            let fault = report.changed.iter().flat_map(|file| &file.diagnostics).next();
            assert_eq!(fault.map(|it| &it.place.message), None);
            ALLOCATED.get() - before
        };
        // The first call in a process also parses the built-in declarations.
        cost(vec![("first.js".into(), "[1].length;".into())]);
        updates.map(cost)
    })
}

fn assert_linear(mode: &str, shape: impl Fn(usize) -> Files) {
    let [[small], [large]] = [100, 1000].map(|size| costs(mode, [shape(size)]));
    assert!(large <= small * 13, "{mode}: ten times the code allocates {large} bytes, against {small}");
}

fn numbered(size: usize, text: impl Fn(usize) -> String) -> Files {
    (0..size).map(|index| (format!("{index}.js"), text(index))).collect()
}

fn link(from: Option<usize>) -> String {
    let import = from.map_or("const next = Math.abs;".into(), |it| format!("import {{ step as next }} from './{it}';"));
    format!("{import}\nexport function step(n: number): number {{ return next(n - 1); }}")
}

fn chain(size: usize) -> Files {
    numbered(size, |index| link(index.checked_sub(1)))
}

#[test]
fn chains_cycles_and_shared_modules_cost_in_proportion() {
    for mode in ["flow", "infer"] {
        assert_linear(mode, chain);
        assert_linear(mode, |size| numbered(size, |index| link(Some((index + 1) % size))));
        assert_linear(mode, |size| numbered(size, |index| link((index > 0).then_some(0))));
    }
}

#[test]
fn a_barrel_is_gone_through_once_for_all_its_importers() {
    assert_linear("flow", |size| {
        let mut files = numbered(size, |index| format!("export const only{index} = {index};"));
        files.push(("all.js".into(), (0..size).map(|index| format!("export * from './{index}';\n")).collect()));
        files.extend((0..size).map(|it| (format!("use{it}.js"), format!("import {{ only{it} }} from './all';"))));
        files
    });
}

#[test]
fn a_switch_over_a_union_costs_in_proportion() {
    assert_linear("flow", |size| {
        let members: String = (0..size).map(|it| format!("| {{ kind: 'k{it}', v{it}: number }}")).collect();
        let cases: String = (0..size).map(|it| format!("case 'k{it}': return item.v{it};\n")).collect();
        let body = format!("switch (item.kind) {{ {cases} default: return item as empty; }}");
        vec![("a.js".into(), format!("function read(item: {members}): number {{ {body} }}"))]
    });
}

#[test]
fn a_recheck_costs_the_same_in_a_project_of_any_size() {
    for mode in ["flow", "infer"] {
        let edit = |name: &str| vec![("5.js".into(), format!("{}\nconst {name} = 1;", link(Some(4))))];
        let [small, large] = [20, 2000].map(|size| costs(mode, [chain(size), edit("one"), edit("other")])[2]);
        assert!(large <= small + small / 10, "{mode}: {large} bytes, against {small}");
    }
}
