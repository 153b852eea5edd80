# Draws the first table that scripts/compare prints as an SVG chart: a bar for each median ratio, and a line for its range.
# usage: awk -f scripts/chart.awk RESULTS > docs/rates.svg

BEGIN { FS = " *[|] *"; left = 440; width = 270; pitch = 24; top = 34 }

# The row whose sender uses GSO would dwarf the rest.
NF == 9 && $4 ~ /^[0-9.]+$/ && $2 !~ /GSO/ && $3 !~ /^mnafwd/ {
    split($5, range, " to ")
    name[++rows] = $2 " / " $3
    middle[rows] = $4
    low[rows] = range[1]
    high[rows] = range[2]
    if (range[2] + 0 > most) most = range[2] + 0
}

function x(ratio) { return left + ratio / most * width }

END {
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 760 %d\" font-family=\"sans-serif\" font-size=\"13\">\n", top + rows * pitch + 10
    print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
    print "<text x=\"380\" y=\"20\" font-weight=\"bold\" text-anchor=\"middle\">Rate on one core against another forwarder: median and range. The dashes mark a tie.</text>"
    for (i = 1; i <= rows; i++) {
        y = top + (i - 1) * pitch
        printf "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>\n", left - 8, y + 14, name[i]
        printf "<rect x=\"%d\" y=\"%d\" width=\"%.0f\" height=\"18\" fill=\"#6aa5dc\"/>\n", left, y, x(middle[i]) - left
        printf "<path d=\"M%.0f %d H%.0f\" stroke=\"black\"/>\n", x(low[i]), y + 9, x(high[i])
        printf "<text x=\"%.0f\" y=\"%d\">%s</text>\n", x(high[i] > 1 ? high[i] : 1) + 6, y + 14, middle[i]
    }
    printf "<path d=\"M%.0f %d v%d\" stroke=\"black\" stroke-dasharray=\"3\"/>\n", x(1), top - 4, rows * pitch + 2
    print "</svg>"
}
