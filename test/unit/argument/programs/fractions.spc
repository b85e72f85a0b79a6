// For `withFractions`: w is a permutation of s. As a Subject fills them in, the two are equal.
witness w[4];
input s[4];
challenge r;

vertex one[i: 4] = 1;
vertex below_w[i: 4] = r - w[i];
vertex minus_one[i: 4] = -1;
vertex below_s[i: 4] = r - s[i];
