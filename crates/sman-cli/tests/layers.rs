//! The modules of both crates keep to their layers, and no files import each other in a circle.
//!
//! A file depends on another if any path in its code leads there. Declaring a child with `mod`
//! does not count, and neither do links in comments.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use syn::{
    UseTree,
    visit::{self, Visit},
};

const CORE_LAYERS: [&str; 7] = [
    "base", "model", "analysis", "codes", "coding", "files", "formats",
];
const CLI_LAYERS: [&str; 6] = [
    "terminal", "failure", "io", "options", "reports", "commands",
];

/// The names from the crate's root down to a module.
type Module = Vec<String>;

/// For each file, the files that it refers to.
type Graph = BTreeMap<Module, BTreeSet<Module>>;

#[test]
fn sman_core_keeps_to_its_layers() {
    assert_eq!(
        faults(&graph(&sources("../sman-core/src")), &CORE_LAYERS),
        [""; 0]
    );
}

#[test]
fn sman_cli_keeps_to_its_layers() {
    assert_eq!(faults(&graph(&sources("src")), &CLI_LAYERS), [""; 0]);
}

#[test]
fn each_kind_of_fault_is_found() {
    let files = [
        ("", "mod low; mod high; mod stray;"),
        ("low", "mod a; mod b; use a::A;"),
        ("low::a", "use super::{b::B};"),
        (
            "low::b",
            "fn f() { format!(\"{}\", super::a::g()); crate::high::h(); }",
        ),
        ("high", "use crate::Reexported;"),
        ("stray", ""),
    ];
    let module = |name: &str| name.split_terminator("::").map(String::from).collect();
    let files = files.map(|(name, text)| (module(name), text.to_owned()));
    let expected = [
        "high imports through the root",
        "low::b imports high, against the layers",
        "stray is in no layer",
        "a cycle joins low::a, low::b",
    ];
    assert_eq!(faults(&graph(&files.into()), &["low", "high"]), expected);
}

fn faults(graph: &Graph, layers: &[&str]) -> Vec<String> {
    let layer = |module: &Module| layers.iter().position(|layer| *layer == module[0]);
    let mut faults = Vec::new();
    for (file, targets) in graph.iter().filter(|(file, _)| !file.is_empty()) {
        let name = file.join("::");
        if layer(file).is_none() {
            faults.push(format!("{name} is in no layer"));
        }
        for target in targets {
            if target.is_empty() {
                faults.push(format!("{name} imports through the root"));
            } else if layer(target) > layer(file) {
                faults.push(format!(
                    "{name} imports {}, against the layers",
                    target.join("::")
                ));
            }
        }
    }
    for cycle in cycles(graph) {
        faults.push(format!("a cycle joins {}", cycle.join(", ")));
    }
    faults
}

/// The groups of files that each reach all the others.
fn cycles(graph: &Graph) -> BTreeSet<Vec<String>> {
    let reach: Graph = graph
        .keys()
        .map(|file| (file.clone(), reached_from(graph, file)))
        .collect();
    let mut cycles = BTreeSet::new();
    for (file, reached) in &reach {
        let partners = reached.iter().filter(|other| reach[*other].contains(file));
        cycles.insert(partners.map(|other| other.join("::")).collect::<Vec<_>>());
    }
    cycles.remove(&Vec::new());
    cycles
}

fn reached_from(graph: &Graph, start: &Module) -> BTreeSet<Module> {
    let mut reached = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(file) = waiting.pop() {
        for target in graph[file].iter().filter(|target| !target.is_empty()) {
            if reached.insert(target.clone()) {
                waiting.push(target);
            }
        }
    }
    reached
}

fn sources(folder: &str) -> BTreeMap<Module, String> {
    let mut files = BTreeMap::new();
    let mut waiting = vec![(
        Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
        Module::new(),
    )];
    while let Some((folder, parent)) = waiting.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
            let mut module = parent.clone();
            if !["mod", "lib", "main"].contains(&stem.as_str()) {
                module.push(stem);
            }
            if path.is_dir() {
                waiting.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                files.insert(module, fs::read_to_string(path).unwrap());
            }
        }
    }
    files
}

fn graph(files: &BTreeMap<Module, String>) -> Graph {
    let mut graph = Graph::new();
    for (file, text) in files {
        let mut paths = Paths {
            scope: file.clone(),
            found: Vec::new(),
        };
        paths.visit_file(&syn::parse_file(text).unwrap());
        let mut targets = BTreeSet::new();
        for mut path in paths.found {
            while !files.contains_key(&path) {
                path.pop();
            }
            targets.insert(path);
        }
        targets.remove(file);
        graph.insert(file.clone(), targets);
    }
    graph
}

/// Collects the paths in a file, each made absolute.
struct Paths {
    scope: Module,
    found: Vec<Module>,
}

impl Paths {
    /// A path that starts elsewhere, such as at `std`, leads to no child and so to this file.
    fn add(&mut self, segments: &[String]) {
        let mut path = self.scope.clone();
        for segment in segments {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(segment.clone()),
            }
        }
        self.found.push(path);
    }

    fn add_tree(&mut self, prefix: &[String], tree: &UseTree) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_tree(&extended(&path.ident), &path.tree),
            UseTree::Name(name) => self.add(&extended(&name.ident)),
            UseTree::Rename(rename) => self.add(&extended(&rename.ident)),
            UseTree::Glob(_) => self.add(prefix),
            UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(prefix, item);
                }
            }
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments: Vec<String> = path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        if segments.len() > 1 {
            self.add(&segments);
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.scope.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.scope.pop();
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// The arguments of a macro are only tokens, so its paths are picked out of their text.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
        for word in text
            .split(|c| !is_in_path(c))
            .filter(|word| word.contains("::"))
        {
            self.add(&word.split("::").map(String::from).collect::<Vec<_>>());
        }
    }
}
