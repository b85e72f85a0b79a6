#include "test/support/reference/reference_field.h"

#include <utility>

namespace spc::test {

using abi::Batch;
using abi::Stream;
using Coordinates = abi::FieldSpec::Coordinates;

/// Works on the k spellings of an element of E. An element of F is one with zeros after its first.
class ReferenceField::Arithmetic {
public:
  explicit Arithmetic(abi::FieldSpec fieldSpec)
      : spec(std::move(fieldSpec)), wordBytes(spec.base.wordBytes()), storedOne_(spec.base.toStored(1)),
        storedOneInverse_(spec.base.inverse(storedOne_)) {}

  Coordinates zero() const { return Coordinates(spec.degree()); }
  unsigned planes(bool isExtension) const { return isExtension ? spec.degree() : 1; }

  Coordinates load(const uint8_t* word, int64_t planeStride, bool isExtension) const {
    Coordinates value = zero();
    for (unsigned plane = 0; plane < planes(isExtension); ++plane)
      value[plane] =
          spec.base.multiply(abi::readWord(word + plane * planeStride, wordBytes), storedOneInverse_);
    return value;
  }

  void store(const Coordinates& value, uint8_t* word, int64_t planeStride, bool isExtension) const {
    for (unsigned plane = 0; plane < planes(isExtension); ++plane)
      abi::writeWord(spec.base.multiply(value[plane], storedOne_), word + plane * planeStride, wordBytes);
  }

  Coordinates loadWord(const uint8_t* word) const { return load(word, 0, false); }
  void storeWord(const Coordinates& value, uint8_t* word) const { store(value, word, 0, false); }

  Coordinates add(const Coordinates& a, const Coordinates& b) const {
    return zip(&abi::BaseField::add, a, b);
  }
  Coordinates subtract(const Coordinates& a, const Coordinates& b) const {
    return zip(&abi::BaseField::subtract, a, b);
  }
  Coordinates multiply(const Coordinates& a, const Coordinates& b) const { return spec.multiply(a, b); }

  const abi::FieldSpec spec;
  const unsigned wordBytes;

private:
  template <class Operation>
  Coordinates zip(Operation operation, Coordinates a, const Coordinates& b) const {
    for (size_t i = 0; i < a.size(); ++i)
      a[i] = (spec.base.*operation)(a[i], b[i]);
    return a;
  }

  mpz_class storedOne_, storedOneInverse_;
};

namespace {

using Arithmetic = ReferenceField::Arithmetic;

const Arithmetic& arithmeticOf(const void* context) { return *static_cast<const Arithmetic*>(context); }

template <auto operation>
void scalar(uint8_t* out, const uint8_t* a, const uint8_t* b, const void* context) {
  const Arithmetic& f = arithmeticOf(context);
  f.store((f.*operation)(f.load(a, f.wordBytes, true), f.load(b, f.wordBytes, true)), out, f.wordBytes, true);
}

void butterflies(uint8_t* words, const uint8_t* twiddles, uint64_t blocks, uint64_t stride, uint64_t width,
                 const void* context) {
  const Arithmetic& f = arithmeticOf(context);
  for (uint64_t block = 0; block < blocks; ++block) {
    Coordinates twiddle = f.loadWord(twiddles + block * f.wordBytes);
    for (uint64_t i = 0; i < width; ++i) {
      uint8_t* low = words + (2 * block * stride + i) * f.wordBytes;
      uint8_t* high = low + stride * f.wordBytes;
      Coordinates x = f.loadWord(low), y = f.loadWord(high), product = f.multiply(twiddle, y);
      f.storeWord(f.add(x, product), low);
      f.storeWord(f.subtract(x, f.spec.base.isBinary ? f.add(product, y) : product), high);
    }
  }
}

void halfButterflies(uint8_t* out, const uint8_t* x, const uint8_t* y, const uint8_t* t, uint64_t count,
                     const void* context) {
  const Arithmetic& f = arithmeticOf(context);
  for (uint64_t at = 0; at < count * f.wordBytes; at += f.wordBytes)
    f.storeWord(f.add(f.loadWord(x + at), f.multiply(f.loadWord(t), f.loadWord(y + at))), out + at);
}

void scatterAdd(uint8_t* out, const int64_t* positions, const uint8_t* in, uint64_t count,
                const void* context) {
  const Arithmetic& f = arithmeticOf(context);
  for (uint64_t i = 0; i < count; ++i) {
    if (positions[i] < 0)
      continue;
    uint8_t* target = out + positions[i] * f.wordBytes;
    f.storeWord(f.add(f.loadWord(target), f.loadWord(in + i * f.wordBytes)), target);
  }
}

/// A kernel's operands, with the letters that abi::Batch gives them.
std::string_view operandsOf(Batch kernel) {
  switch (kernel) {
  case Batch::MulMixed:
  case Batch::DotMixed:
    return "Xy";
  case Batch::MulExtension:
  case Batch::DotExtension:
    return "XY";
  case Batch::ScaleBase:
    return "sx";
  case Batch::ScaleMixed:
    return "Sx";
  case Batch::ScaleExtension:
    return "SX";
  case Batch::FoldBase:
    return "xyS";
  case Batch::FoldExtension:
    return "XYS";
  default:
    return "xy";
  }
}

Coordinates combine(const Arithmetic& f, Batch kernel, const std::vector<Coordinates>& in) {
  switch (kernel) {
  case Batch::Add:
    return f.add(in[0], in[1]);
  case Batch::Subtract:
    return f.subtract(in[0], in[1]);
  case Batch::Extrapolate:
    return f.subtract(f.add(in[0], in[0]), in[1]);
  case Batch::FoldBase:
  case Batch::FoldExtension:
    return f.add(in[0], f.multiply(f.subtract(in[1], in[0]), in[2]));
  default:
    return f.multiply(in[0], in[1]);
  }
}

Coordinates sumOverSteps(const Arithmetic& f, Batch kernel, const Stream* operands, uint64_t lane,
                         uint64_t depth) {
  std::string_view letters = operandsOf(kernel);
  std::vector<Coordinates> values(letters.size());
  Coordinates sum = f.zero();
  for (int64_t step = 0; std::cmp_less(step, depth); ++step) {
    for (size_t i = 0; i < letters.size(); ++i) {
      bool isShared = letters[i] == 's' || letters[i] == 'S';
      const uint8_t* word = operands[i].data + step * operands[i].step + (isShared ? 0 : lane * f.wordBytes);
      values[i] = f.load(word, operands[i].planeStride, std::isupper(letters[i]) != 0);
    }
    sum = f.add(sum, combine(f, kernel, values));
  }
  return sum;
}

template <Batch kernel>
void batch(const abi::OutStream* out, const Stream* operands, const void* context, uint64_t lanes,
           uint64_t depth, uint64_t accumulate) {
  const Arithmetic& f = arithmeticOf(context);
  bool givesExtension = operandsOf(kernel).find_first_of("XYS") != std::string_view::npos;
  auto write = [&](const Coordinates& value, uint64_t lane) {
    uint8_t* word = out->data + lane * f.wordBytes;
    Coordinates before = accumulate ? f.load(word, out->planeStride, givesExtension) : f.zero();
    f.store(f.add(before, value), word, out->planeStride, givesExtension);
  };
  if (kernel == Batch::DotMixed || kernel == Batch::DotExtension) {
    Coordinates total = f.zero();
    for (uint64_t lane = 0; lane < lanes; ++lane)
      total = f.add(total, sumOverSteps(f, kernel, operands, lane, depth));
    write(total, 0);
  } else {
    for (uint64_t lane = 0; lane < lanes; ++lane)
      write(sumOverSteps(f, kernel, operands, lane, depth), lane);
  }
}

template <uint32_t... kernels>
abi::FieldOps entryPoints(const Arithmetic& arithmetic, std::integer_sequence<uint32_t, kernels...>) {
  return {.context = &arithmetic,
          .add = scalar<&Arithmetic::add>,
          .subtract = scalar<&Arithmetic::subtract>,
          .multiply = scalar<&Arithmetic::multiply>,
          .scatterAdd = scatterAdd,
          .lanes = 1,
          .butterflies = butterflies,
          .halfButterflies = halfButterflies,
          .batch = {batch<static_cast<Batch>(kernels)>...}};
}

} // namespace

ReferenceField::ReferenceField(abi::FieldSpec spec)
    : arithmetic_(std::make_unique<Arithmetic>(spec)),
      ops_(entryPoints(*arithmetic_,
                       std::make_integer_sequence<uint32_t, static_cast<uint32_t>(Batch::Count)>{})),
      field_(std::move(spec), ops_) {}

ReferenceField::~ReferenceField() = default;

} // namespace spc::test
