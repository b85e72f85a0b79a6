// Layers of quantised neural networks. Values are signed integers, and the first dimension is the
// batch. A width counts the bits of a layer's input, sign included, and is asserted. Linear layers
// wrap around the field's size, so bound private weights with std.compare.

import std.compare;
import std.linalg;
import "internal/arguments.spc";

// inputs[batch, n] * weights[n, m] + bias[m].
circuit dense(inputs, weights, bias) {
  let product = matmul(inputs, weights);
  require(shape(bias) == [shape(product)[1]], "weights of shape ", shape(weights),
    " cannot have a bias of shape ", shape(bias));
  return [product[b, j] + bias[j] for b: len(product), j: len(bias)];
}

// Slides kernels[filters, channels, rows, columns] over images[batch, channels, height, width], with
// no padding, and adds bias[filters].
circuit convolution(images, kernels, bias, stride) {
  require(len(shape(images)) == 4 && len(shape(kernels)) == 4,
    "expected images and kernels of 4 dimensions, found ", shape(images), " and ", shape(kernels));
  let [batch, channels, height, width] = shape(images);
  let [filters, depth, rows, columns] = shape(kernels);
  require(depth == channels && rows <= height && columns <= width && shape(bias) == [filters],
    "kernels of shape ", shape(kernels), " and a bias of shape ", shape(bias),
    " do not fit images of shape ", shape(images));
  require(stride >= 1, "a stride must be at least 1, not ", stride);
  let [down, across] = [div(height - rows, stride) + 1, div(width - columns, stride) + 1];
  vertex response[b: batch, f: filters, y: down, x: across] = sum(c: channels, i: rows, j: columns)
    kernels[f, c, i, j] * images[b, c, stride * y + i, stride * x + j];
  return [response[b, f, y, x] + bias[f] for b: batch, f: filters, y: down, x: across];
}

fn _require_shift(shift, width) {
  require(0 <= shift && shift < width - 1, "cannot drop ", shift, " bits of a signed number of ", width);
}

// Typed integers, once they are asserted to have the width.
circuit _signed(t, shift, width) {
  _require_shift(shift, width);
  check_signed(t, width);
  let half = 2^(width - 1);
  return assert_within(t, -half, half, outside(-half, half), t);
}

// t + half = half * is_natural + 2^shift * upper + lower, with each of the three in its range.
circuit _split_by_ranges(t, shift, width) {
  let [axes, half] = [dimensions(t), 2^(width - 1)];
  check_signed(t, width);
  hint is_natural[i: axes] = int(t[i] + half) >= half;
  assert_bits(is_natural);
  let rest = [t[i] + half * (1 - is_natural[i]) for i: axes];
  if shift == 0 {
    assert_within(rest, 0, half, outside(-half, half), t);
    record_between(rest, 0, half);
    return [is_natural, rest];
  }
  hint upper[i: axes] = int(rest[i]) >> shift;
  assert_within(upper, 0, half >> shift, outside(-half, half), t);
  assert_within([rest[i] - 2^shift * upper[i] for i: axes], 0, 2^shift, outside(-half, half), t);
  record_between(upper, 0, half >> shift);
  return [is_natural, upper];
}

// Of t in two's complement: whether it is not negative, and the number that its other bits spell
// from `shift` up.
circuit _split(t, shift, width) {
  _require_shift(shift, width);
  if checks_are_typed() {
    return _split_by_ranges(t, shift, width);
  }
  let bits = to_offset_bits(t, width);
  vertex upper[i: dimensions(t)] = sum(k: width) ((k < width - 1) * ((1 << k) >> shift)) * bits[i ++ [k]];
  return [[bits[i ++ [width - 1]] for i: dimensions(t)], upper];
}

// t / 2^shift, rounded down.
circuit rescale(t, shift, width) {
  if is_typed(t) {
    return _signed(t, shift, width) >> shift;
  }
  let [is_natural, upper] = _split(t, shift, width);
  return [upper[i] - 2^(width - 1 - shift) * (1 - is_natural[i]) for i: dimensions(t)];
}

// max(t, 0) / 2^shift, rounded down, for the price of either step alone.
circuit rescaled_relu(t, shift, width) {
  if is_typed(t) {
    return max(_signed(t, shift, width), 0) >> shift;
  }
  let [is_natural, upper] = _split(t, shift, width);
  vertex activation[i: dimensions(t)] = is_natural[i] * upper[i];
  return activation;
}

// max(t, 0).
circuit relu(t, width) {
  return rescaled_relu(t, 0, width);
}

// For each row of scores[batch, classes], the first class with the greatest score. It asserts only
// that the scores of a row lie within 2^width of their greatest, as signed numbers of that width do.
circuit argmax(scores, width) {
  require(len(shape(scores)) == 2, "expected scores[batch, classes], found the shape ", shape(scores));
  let [batch, classes] = shape(scores);
  require(max(2^(width + 1), classes + 1) <= field_characteristic(),
    "scores of ", width, " bits would wrap in this field");
  hint leader[b: batch, c: classes] = if c == 0 then 0
    else if signed(scores[b, c]) > signed(scores[b, int(leader[b, c - 1])]) then c else leader[b, c - 1];
  hint wins[b: batch, c: classes] = int(leader[b, classes - 1]) == c;
  assert_bits(wins);
  assert forall(b: batch) sum(c: classes) wins[b, c] == 1;
  vertex best[b: batch] = sum(c: classes) wins[b, c] * scores[b, c];
  // The winner must beat an earlier class by 1 at least.
  vertex is_earlier[b: batch, c: classes] = sum(winner: classes) (c < winner) * wins[b, winner];
  assert_unsigned([best[b] - scores[b, c] - is_earlier[b, c] for b: batch, c: classes], width);
  check_comparable(scores, scores, width);
  vertex label[b: batch] = sum(c: classes) c * wins[b, c];
  record_between(label, 0, classes);
  return if is_typed(scores) then assert_within(label, 0, classes, outside(0, classes), label) else label;
}
