//! Turns the folders of printer and material files into the enums that list them.
//!
//! Each `NAME.json` becomes one line of a `presets!` call, which `src/settings/presets.rs`
//! includes. So adding a printer is adding a file. `docs/printers.md` describes the files.

use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// An enum, and the folders in `src/settings` that hold its files.
struct List {
    name: &'static str,
    doc: &'static str,
    folders: &'static [&'static str],
}

/// The core of the wasm build has the names of this folder's printers, but not their files.
const CATALOGUE: &str = "catalogue";

const LISTS: [List; 3] = [
    List {
        name: "Machine",
        doc: "A printer that Beadwork knows.",
        folders: &["machines", CATALOGUE],
    },
    List { name: "Material", doc: "A kind of filament.", folders: &["materials"] },
    List {
        name: "SleeveMachine",
        doc: "A printer that turns a mandrel.",
        folders: &["sleeve_machines"],
    },
];

/// One file, with the gaps in its `about` filled from its name.
struct Entry {
    label: String,
    variant: String,
    /// Its place in the list, which also decides the variant's discriminant.
    position: u64,
    /// The file from which it has all that it does not state.
    based_on: Option<String>,
    is_in_catalogue: bool,
    /// Its settings, and the part of `about` that is read when the program runs.
    contents: Value,
}

/// By the file's name without its ending, which is how settings spell the choice.
type Entries = BTreeMap<String, Entry>;

fn main() -> Result<(), String> {
    let mut code = String::new();
    for List { name, doc, folders } in LISTS {
        let mut entries = Entries::new();
        for folder in folders {
            read_folder(folder, &mut entries)?;
        }
        let mut in_order: Vec<_> = entries.iter().collect();
        in_order.sort_by_key(|(_, entry)| entry.position);
        code += &format!("presets! {{\n    /// {doc}\n    {name} {{\n");
        for (key, Entry { label, variant, is_in_catalogue, .. }) in in_order {
            let json = whole_contents(key, &entries, 0)?.to_string();
            let place = if *is_in_catalogue { "catalogue" } else { "built_in" };
            code += &format!("        {variant} = {key:?} {label:?} {place} {json:?},\n");
        }
        code += "    }\n}\n";
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR.")?);
    fs::write(out.join("presets.rs"), code).map_err(|cause| cause.to_string())
}

fn read_folder(name: &str, entries: &mut Entries) -> Result<(), String> {
    let folder = Path::new("src/settings").join(name);
    println!("cargo::rerun-if-changed={}", folder.display());
    let files = fs::read_dir(&folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    for file in files {
        let path = file.map_err(|cause| cause.to_string())?.path();
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        // Editors and file managers leave hidden files beside the real ones.
        if let Some(key) = file_name.strip_suffix(".json").filter(|key| !key.starts_with('.')) {
            let entry = entry(key, &path, name == CATALOGUE)
                .map_err(|cause| format!("{}: {cause}", path.display()))?;
            if entries.insert(key.to_owned(), entry).is_some() {
                return Err(format!("{}: another folder has that name too.", path.display()));
            }
        }
    }
    Ok(())
}

fn entry(key: &str, path: &Path, is_in_catalogue: bool) -> Result<Entry, Box<dyn Error>> {
    let mut entry = Entry {
        label: key.to_owned(),
        variant: camel_case(key),
        position: u64::MAX,
        based_on: None,
        is_in_catalogue,
        contents: serde_json::from_slice::<Map<String, Value>>(&fs::read(path)?)?.into(),
    };
    let about = entry.contents["about"].take();
    let mut kept = Map::new();
    for (name, value) in about.as_object().into_iter().flatten() {
        let is_list_of = |is_item: fn(&Value) -> bool| {
            value.as_array().is_some_and(|items| items.iter().all(is_item))
        };
        match (name.as_str(), value.as_str(), value.as_u64()) {
            ("label", Some(label), _) => entry.label = label.to_owned(),
            ("variant", Some(variant), _) => entry.variant = variant.to_owned(),
            ("position", _, Some(position)) => entry.position = position,
            ("basedOn", Some(base), _) => entry.based_on = Some(base.to_owned()),
            // It is for whoever checks the file.
            ("source", Some(_), _) => {}
            ("container" | "needsFileFrom", Some(_), _) => {
                kept.insert(name.clone(), value.clone());
            }
            ("nozzles", ..) if is_list_of(Value::is_number) => {
                kept.insert(name.clone(), value.clone());
            }
            ("names", ..) if is_list_of(Value::is_string) => {
                kept.insert(name.clone(), value.clone());
            }
            _ => {
                let remedy = "docs/printers.md lists the keys of about, and their types.";
                return Err(format!("about.{name} cannot be {value}. {remedy}").into());
            }
        }
    }
    if !entry.variant.starts_with(|first: char| first.is_ascii_uppercase()) {
        return Err("about.variant must give it a Rust name that starts with a capital.".into());
    }
    entry.contents["about"] = kept.into();
    Ok(entry)
}

/// A file's contents, over those of the files that it is based on.
fn whole_contents(key: &str, entries: &Entries, depth: usize) -> Result<Value, String> {
    let entry = entries.get(key).ok_or(format!("about.basedOn names {key}, which has no file."))?;
    let Some(base) = &entry.based_on else { return Ok(entry.contents.clone()) };
    if depth > entries.len() {
        return Err(format!("{key}.json is based on itself."));
    }
    let mut contents = whole_contents(base, entries, depth + 1)?;
    // A name means one printer.
    contents["about"]["names"] = Value::Array(Vec::new());
    merge(&mut contents, &entry.contents);
    Ok(contents)
}

fn merge(under: &mut Value, over: &Value) {
    match over.as_object() {
        Some(group) if under.is_object() => {
            for (key, value) in group {
                merge(&mut under[key], value);
            }
        }
        _ => *under = over.clone(),
    }
}

/// `ender-3-v2` becomes `Ender3V2`, and `PETG` becomes `Petg`.
fn camel_case(key: &str) -> String {
    let mut name = String::new();
    for word in key.split(|letter: char| !letter.is_ascii_alphanumeric()) {
        let (initial, rest) = word.split_at(word.len().min(1));
        name += &initial.to_ascii_uppercase();
        name += &rest.to_ascii_lowercase();
    }
    name
}
