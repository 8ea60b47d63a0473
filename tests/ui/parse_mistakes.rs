use regular_dfa::Parse;

#[derive(Parse)]
#[regular(regex("(?<major>[0-9]+)-[0-9]+"))]
struct FieldWithoutGroup {
    major: u8,
    minor: u8,
}

#[derive(Parse)]
#[regular(regex("(?<major>[0-9]+)-(?<minor>[0-9]+)"))]
struct GroupWithoutField {
    major: u8,
}

#[derive(Parse)]
#[regular(regex("v([0-9]+)(?:-([0-9]+))?"))]
struct MayTakeNoPart(u8, u8);

#[derive(Parse)]
enum Shadowed {
    #[regular(regex("[a-m]+"))]
    Low,
    #[regular(regex("[0-9]+"))]
    Number,
    #[regular(regex("[n-z]+"))]
    High,
    #[regular("bad" | "not")]
    Keyword,
}

fn callers_report_nothing_more() {
    let _ = MayTakeNoPart::parse("");
    let _ = "".parse::<Shadowed>();
}

fn main() {}
