//! The JSON in which a dictionary is given to bSDD, or that its API gives back.

use serde::Deserialize;

use super::{Entry, System, trimmed};

pub(super) const LOOKED_FOR: &str = "bSDD's JSON needs Classes, each with a Code";

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Dictionary {
    #[serde(alias = "DomainName", alias = "dictionaryName", alias = "name")]
    dictionary_name: Option<String>,
    #[serde(alias = "DomainCode", alias = "dictionaryCode", alias = "code")]
    dictionary_code: Option<String>,
    #[serde(alias = "Classifications", alias = "classes")]
    classes: Option<Vec<Class>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Class {
    #[serde(alias = "code")]
    code: Option<String>,
    #[serde(alias = "name")]
    name: Option<String>,
    #[serde(alias = "status")]
    status: Option<String>,
    #[serde(alias = "replacingObjectCodes")]
    replacing_object_codes: Option<Vec<String>>,
    #[serde(alias = "replacedObjectCodes")]
    replaced_object_codes: Option<Vec<String>>,
    /// The API can nest classes.
    #[serde(alias = "children")]
    children: Option<Vec<Class>>,
}

pub(super) fn read(text: &str) -> Result<Vec<System>, String> {
    let dictionary: Dictionary = serde_json::from_str(trimmed(text)).map_err(|error| {
        format!("it is not bSDD's JSON: {}", ifcref_words::excerpt(error.to_string().as_bytes()))
    })?;
    let (mut entries, mut waiting) = (Vec::new(), vec![dictionary.classes.unwrap_or_default()]);
    while let Some(classes) = waiting.pop() {
        for class in classes {
            waiting.extend(class.children);
            let Some(entry) =
                class.code.and_then(|code| Entry::new(&code, &class.name.unwrap_or_default()))
            else {
                continue;
            };
            let replaced = class
                .replaced_object_codes
                .iter()
                .flatten()
                .filter_map(|code| Entry::new(code, ""));
            let replaced = Vec::from_iter(replaced.map(|it| Entry {
                is_withdrawn: true,
                successor: Some(entry.code.clone()),
                ..it
            }));
            let is_withdrawn = class.status.is_some_and(|it| it.eq_ignore_ascii_case("inactive"));
            let successor =
                class.replacing_object_codes.filter(|it| !it.is_empty()).map(|it| it.join(" or "));
            entries.push(Entry { is_withdrawn, successor, ..entry });
            entries.extend(replaced);
        }
    }
    // Of two entries for a withdrawn code, the first is shown.
    entries.sort_by_key(|entry| entry.is_withdrawn && entry.successor.is_none());
    Ok(vec![System { name: dictionary.dictionary_name.or(dictionary.dictionary_code), entries }])
}
