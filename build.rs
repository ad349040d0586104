//! Turns the folders of printer and material files into the enums that list them.
//!
//! Each `NAME.json` becomes one line of a `presets!` call, which `src/settings/presets.rs`
//! includes. So adding a printer is adding a file. `docs/printers.md` describes the files.

use serde_json::{Map, Value};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// An enum, and the folder in `src/settings` that holds its files.
struct List {
    name: &'static str,
    doc: &'static str,
    folder: &'static str,
}

const LISTS: [List; 3] = [
    List { name: "Machine", doc: "A printer that Beadwork knows.", folder: "machines" },
    List { name: "Material", doc: "A kind of filament.", folder: "materials" },
    List {
        name: "SleeveMachine",
        doc: "A printer that turns a mandrel.",
        folder: "sleeve_machines",
    },
];

/// What a file says of itself under `about`, with the gaps filled from its name.
struct Entry {
    /// The file's name without its ending, which is how settings spell the choice.
    key: String,
    label: String,
    variant: String,
    /// Its place in the list, which also decides the variant's discriminant.
    position: u64,
}

fn main() -> Result<(), String> {
    let mut code = String::new();
    for List { name, doc, folder } in LISTS {
        let path = Path::new("src/settings").join(folder);
        println!("cargo::rerun-if-changed={}", path.display());
        code += &format!("presets! {{\n    /// {doc}\n    {name} in {folder:?} {{\n");
        for Entry { key, label, variant, .. } in entries(&path)? {
            code += &format!("        {variant} = {key:?} {label:?},\n");
        }
        code += "    }\n}\n";
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR.")?);
    fs::write(out.join("presets.rs"), code).map_err(|cause| cause.to_string())
}

/// The folder's files, by their positions and then by their names.
fn entries(folder: &Path) -> Result<Vec<Entry>, String> {
    let files = fs::read_dir(folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let mut entries = Vec::new();
    for file in files {
        let path = file.map_err(|cause| cause.to_string())?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // Editors and file managers leave hidden files beside the real ones.
        if let Some(key) = name.strip_suffix(".json").filter(|key| !key.starts_with('.')) {
            entries
                .push(entry(key, &path).map_err(|cause| format!("{}: {cause}", path.display()))?);
        }
    }
    entries.sort_by(|a, b| a.position.cmp(&b.position).then(a.key.cmp(&b.key)));
    Ok(entries)
}

fn entry(key: &str, path: &Path) -> Result<Entry, Box<dyn std::error::Error>> {
    let file: Value = serde_json::from_slice::<Map<String, Value>>(&fs::read(path)?)?.into();
    let mut entry = Entry {
        key: key.to_owned(),
        label: key.to_owned(),
        variant: camel_case(key),
        position: u64::MAX,
    };
    for (name, value) in file["about"].as_object().into_iter().flatten() {
        match (name.as_str(), value.as_str(), value.as_u64()) {
            ("label", Some(label), _) => entry.label = label.to_owned(),
            ("variant", Some(variant), _) => entry.variant = variant.to_owned(),
            ("position", _, Some(position)) => entry.position = position,
            _ => {
                let known = "label and variant (text) and position (a whole number)";
                return Err(format!("about.{name} is {value}, but about takes {known}.").into());
            }
        }
    }
    if !entry.variant.starts_with(|first: char| first.is_ascii_uppercase()) {
        return Err("about.variant must give it a Rust name that starts with a capital.".into());
    }
    Ok(entry)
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
