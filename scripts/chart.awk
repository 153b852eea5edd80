# Draws the first table that scripts/compare prints as an SVG chart: a bar for each median, and a line for its range.
# usage: awk -f scripts/chart.awk RESULTS > docs/rates.svg

BEGIN { FS = " *[|] *"; left = 270; width = 420; pitch = 24; top = 34 }

# The rows whose sender uses GSO would dwarf the rest.
NF == 7 && $3 ~ /^[0-9]+$/ && $2 !~ /GSO/ {
    split($4, range, " to ")
    name[++rows] = $2
    middle[rows] = $3
    low[rows] = range[1]
    high[rows] = range[2]
    if (range[2] + 0 > most) most = range[2] + 0
}

function x(kpps) { return left + kpps / most * width }

END {
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 760 %d\" font-family=\"sans-serif\" font-size=\"13\">\n", top + rows * pitch + 10
    print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
    printf "<text x=\"%d\" y=\"20\" font-weight=\"bold\">Thousands of packets a second on one core: median and range</text>\n", left
    for (i = 1; i <= rows; i++) {
        y = top + (i - 1) * pitch
        printf "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>\n", left - 8, y + 14, name[i]
        printf "<rect x=\"%d\" y=\"%d\" width=\"%.0f\" height=\"18\" fill=\"%s\"/>\n", left, y, x(middle[i]) - left, name[i] ~ /^mnafwd/ ? "#6aa5dc" : "#bbb"
        printf "<path d=\"M%.0f %d H%.0f\" stroke=\"black\"/>\n", x(low[i]), y + 9, x(high[i])
        printf "<text x=\"%.0f\" y=\"%d\">%d</text>\n", x(high[i]) + 6, y + 14, middle[i]
    }
    print "</svg>"
}
