// RUN: spc audit %s pay='[0, 11, 4, 3]' team='[2, 0, 2, 1]' chosen='[1, 0, 1, 0]' | not grep note

import std.stats;

witness pay[4];
witness team[4];
witness chosen[4];

let groups = group_by(pay, team, 3);
output sums = groups.sums;
output counts = groups.counts;
output bands = binned_histogram(pay, 3, 4);
output mean = mean_of(pay, 4);
output filtered = sum_where(pay, chosen);
output so_far = running_sums(pay);
output squares = sum_of_squares(pay);
output by_list = group_sums(pay, [0, 1, 1, 0], 2);
