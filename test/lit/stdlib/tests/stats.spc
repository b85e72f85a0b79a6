// RUN: spc test %s

import std.stats;

test "sums and means" {
  witness pay[4] = [10, 0, 7, 4];
  assert sum_of(pay) == 21;
  assert sum_of_squares(pay) == 165;
  assert running_sums(pay) == [10, 10, 17, 21];
  assert mean_of(pay, 3) == 5;
  refute { mean_of(pay, 2); }
}

test "a selection holds bits" {
  witness pay[3] = [10, 0, 7];
  witness chosen[3] = [1, 1, 0];
  assert sum_where(pay, chosen) == 10;
  refute { sum_where(pay, pay); }
}

test "groups" {
  witness pay[4] = [10, 0, 7, 4];
  witness team[4] = [2, 0, 2, 1];
  input known[4]: 3 = [2, 0, 2, 1];
  let groups = group_by(pay, team, 3);
  assert groups.sums == [0, 4, 17];
  assert groups.counts == [1, 1, 2];
  assert group_sums(pay, known, 3) == groups.sums;
  refute { group_by(pay, team, 2); }
}

test "histograms" {
  witness pay[4] = [11, 0, 3, 4];
  assert histogram(pay[1..4], 5) == [1, 0, 0, 1, 1];
  assert binned_histogram(pay, 3, 4) == [2, 1, 1];
  refute { histogram(pay, 11); }
  refute { binned_histogram([pay[0] + 1], 3, 4); }
}
