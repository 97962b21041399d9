//! The lint for fields that a constructor leaves unset.

use super::Fixture;
use crate::bind::uninitialized_instance_properties;
use crate::syntax::Node;

#[track_caller]
fn assert_flagged(constructor: &str, expected: &[&str]) {
    let fixture = Fixture::new(&format!("class A {{ n: number; maybe: ?number; constructor() {{ {constructor} }} }}"));
    let class = fixture.nodes(|node| matches!(node, Node::Class { .. }))[0];
    let found = uninitialized_instance_properties(&fixture.tree, class, |field| fixture.text(field).contains('?'));
    let expected: Vec<_> = expected.iter().map(|text| format!("uninitialized-instance-property {text}")).collect();
    assert_eq!(fixture.describe(&found), expected, "{constructor}");
}

#[test]
fn every_path_must_set_a_field() {
    assert_flagged("if (c) this.n = 1; else this.n = 2", &[]);
    assert_flagged("try { return } finally { this.n = 1 }", &[]);
    assert_flagged("if (c) return; this.n = 1", &["n"]);
    assert_flagged("while (c) this.n = 1", &["n"]);
    assert_flagged("switch (c) { case 1: break; default: this.n = 1 }", &["n"]);
}

#[test]
fn the_instance_is_off_limits_until_then() {
    assert_flagged(
        "this.maybe; this.n; this.run(this); this.n = 1; this.run(this.n)",
        &["this.n", "this.run(this)", "this"],
    );
    assert_flagged("this.later = () => this.n; this.n = 1", &[]);
}
