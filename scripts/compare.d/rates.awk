# Summarises the rates. A line is: round, ours, the rival, each one's packets/s, and 1 if a generator was the limit.

{
    pair = $2 " | " $3
    if (!(pair in limited)) pairs[++count] = pair
    rounds = $1
    ours[pair, $1] = $4 / 1000
    theirs[pair, $1] = $5 / 1000
    limited[pair] += $6
}

END {
    print "| rate of | against | median ratio | range | kpps | against kpps | rounds of " rounds " limited by a generator |"
    print "| --- | --- | --: | --: | --: | --: | --: |"
    for (i = 1; i <= count; i++) {
        for (round = 1; round <= rounds; round++) {
            a[round] = ours[pairs[i], round]
            b[round] = theirs[pairs[i], round]
            ratios[round] = a[round] / b[round]
        }
        middle = median(ratios, rounds)
        printf "| %s | %.2f | %.2f to %.2f | %.0f | %.0f | %d |\n",
            pairs[i], middle, ratios[1], ratios[rounds], median(a, rounds), median(b, rounds), limited[pairs[i]]
    }
}
