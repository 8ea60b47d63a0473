//! The README's chart.

use crate::measure::Row;

const LEFT: f64 = 290.0;
/// Room for the text after a bar.
const LABEL: f64 = 190.0;
const LINE: usize = 20;

/// A bar for each row's ratio to its fastest peer, on a logarithmic axis that starts at a half.
pub fn svg(parts: &[(&str, Vec<Row>)]) -> String {
    let rows: Vec<&Row> = parts.iter().flat_map(|(_, rows)| rows).collect();
    let x = |ratio: f64| LEFT + 58.0 * (2.0 * ratio).log2().max(0.0);
    let width = rows.iter().map(|row| x(row.ratio()) + LABEL).fold(800.0, f64::max);
    let bottom = 44 + LINE * (rows.len() + parts.len());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{LEFT}\" y=\"24\" font-weight=\"bold\">Speed, as a multiple of the fastest peer in each row</text>\n",
        bottom + 30
    );
    for tick in [1, 2, 4, 8, 16, 32, 64] {
        let (x, colour) = (x(tick.into()), if tick == 1 { "#333" } else { "#ddd" });
        svg += &format!(
            "<path d=\"M{x:.0} 38V{bottom}\" stroke=\"{colour}\"/><text x=\"{x:.0}\" y=\"{}\" text-anchor=\"middle\">{tick}×</text>\n",
            bottom + 18
        );
    }
    let lines =
        parts.iter().flat_map(|(title, rows)| [Err(title)].into_iter().chain(rows.iter().map(Ok)));
    for (index, line) in lines.enumerate() {
        let top = 44 + LINE * index;
        let row = match line {
            Ok(row) => row,
            Err(title) => {
                svg += &format!(
                    "<text x=\"8\" y=\"{}\" font-weight=\"bold\">{title}</text>\n",
                    top + 14
                );
                continue;
            }
        };
        let (end, one) = (x(row.ratio()), x(1.0));
        svg += &format!(
            "<text x=\"{0}\" y=\"{1}\" text-anchor=\"end\">{2}</text>\
             <rect x=\"{3:.0}\" y=\"{top}\" width=\"{4:.0}\" height=\"16\" fill=\"#2b6cb0\"/>\
             <text x=\"{5:.0}\" y=\"{1}\">{6:.1}× <tspan fill=\"#666\">{7}</tspan></text>\n",
            LEFT - 4.0,
            top + 14,
            row.name,
            end.min(one),
            (end - one).abs(),
            end.max(one) + 6.0,
            row.ratio(),
            row.fastest_peer().0,
        );
    }
    svg + "</svg>\n"
}
