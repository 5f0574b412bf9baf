//! A check that is not selected does not run.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use ifcref_check::{LinkResolver, Request, Selection, check};
use ifcref_links::{Files, Holder, Links, Resolution};
use ifcref_model::Model;
use ifcref_spf::Source;

struct Counting(Links, AtomicUsize);

impl LinkResolver for Counting {
    fn resolve<'l>(&self, location: &'l str, holder: Holder) -> Resolution<'l> {
        self.1.fetch_add(1, Relaxed);
        self.0.resolve(location, holder)
    }
}

#[test]
fn links_are_looked_up_only_if_one_of_their_codes_is_selected() {
    let source = Source::from_bytes(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
        #1=IFCDOCUMENTREFERENCE('a.pdf',$,'A',$,$);ENDSEC;END-ISO-10303-21;",
    );
    let model = Model::read(&source);
    for (select, ignore, lookups) in [
        ("default", "ref", 1),
        ("link/missing-file", "ref", 1),
        ("rules", "ref", 0),
        ("default", "link", 0),
    ] {
        let mut selection = Selection::default();
        selection.select.push(select.parse().unwrap());
        selection.ignore.push(ignore.parse().unwrap());
        let files = Arc::new(Files::archive(["b.pdf".to_owned()]));
        let links = Counting(files.links_from(String::new()), AtomicUsize::new(0));
        check(&model, Request { links: Some(&links), ..Request::new("", &selection) });
        assert_eq!(links.1.load(Relaxed), lookups, "{select} without {ignore}");
    }
}
