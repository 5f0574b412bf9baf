//! Any bytes are read as a dictionary or refused, and a dictionary knows each of its own codes.
#![no_main]

use ifcref_dictionary::{Dictionary, Status};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for system in ifcref_dictionary::read(bytes, None).unwrap_or_default() {
        let dictionary = Dictionary::new(String::new(), system.entries.clone());
        for entry in system.entries.iter().take(16) {
            assert_ne!(dictionary.status(&entry.code, None), Status::Unknown, "{entry:?}");
            dictionary.successor(entry);
            dictionary.nearest(&entry.title, true);
        }
    }
});
