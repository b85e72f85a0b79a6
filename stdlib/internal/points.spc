// Adding the points of a curve y^2 = x^3 + a x + b modulo the prime p, whose order is odd. No point of it has
// y = 0, so that marks the point at infinity.
//
// A coordinate need not be reduced. The conditions take their operands to be points whose y is the integer 0 or no
// multiple of p, and show the same of the result. A result also has a slope, which helps to check it.

// For hints and numbers: the x and y of the sum of two reduced points, and the slope of the line through them.
fn point_sum(curve, first, second) {
  let [x1, y1, x2, y2] = [first[0], first[1], second[0], second[1]];
  let rise = if x1 == x2 then 3 * x1 * x1 + curve.a else y2 - y1;
  let slope = rise * inv(if x1 == x2 then 2 * y1 else x2 - x1, curve.p) % curve.p;
  let x = (slope * slope - x1 - x2) % curve.p;
  let y = (slope * (x1 - x) - y1) % curve.p;
  return if y1 == 0 then [x2, y2, 0]
    else if y2 == 0 then [x1, y1, 0]
    else if x1 == x2 && y1 != y2 then [0, 0, 0]
    else [x, y, slope];
}

// They all hold only if the result is twice the point.
fn doubling_conditions(curve, point, result) {
  let [x1, y1, x, y, slope] = [point[0], point[1], result[0], result[1], result[2]];
  let multiples = [
    if y1 == 0 then slope else 2 * y1 * slope - 3 * x1 * x1 - curve.a,
    slope * slope - 2 * x1 - x,
    slope * (x1 - x) - y1 - y,
  ];
  return [e % curve.p == 0 for e in multiples] ++ [y1 != 0 || y == 0];
}

// The same for the sum of any two points. If they and their sum are finite, the slope meets two equations. The
// first fixes it where the points differ, and has no solution where they are opposite. The second follows from it
// on the curve, and fixes the tangent's slope where they are equal.
fn sum_conditions(curve, first, second, result) {
  let [x1, y1, x2, y2] = [first[0], first[1], second[0], second[1]];
  let [x, y, slope] = [result[0], result[1], result[2]];
  let multiples =
    if y1 == 0 then [slope, 0, x - x2, y - y2]
    else if y2 == 0 then [slope, 0, x - x1, y - y1]
    else if y == 0 then [x2 - x1, y1 + y2, x, slope]
    else [
      slope * (x2 - x1) - (y2 - y1),
      slope * (y1 + y2) - (x1 * x1 + x1 * x2 + x2 * x2 + curve.a),
      slope * slope - x1 - x2 - x,
      slope * (x1 - x) - y1 - y,
    ];
  return [e % curve.p == 0 for e in multiples] ++ [y1 != 0 || y2 != 0 || y == 0];
}
