#pragma once

#include "runtime/argument/sumcheck/transcript.h"

#include <functional>

namespace spc::argument {

/// A value that the prover has told the verifier: `known`, less a linear form in the pad if hidden.
struct Value {
  static constexpr int64_t noForm = -1;

  Value() = default;
  Value(const Element& known, int64_t form = noForm) : known(known), form(form) {}
  bool isHidden() const { return form != noForm; }

  Element known;
  int64_t form = noForm;
};

enum class Secrecy { Clear, Hidden };

/// All that a verifier does with the prover's messages. On values in the clear it computes and
/// checks at once. On hidden values it computes with affine forms in the pad, a committed vector of
/// uniform elements, and each check becomes a linear constraint on that. With no pad it is plain.
class Channel {
public:
  Channel(Transcript& transcript, uint64_t padSize) : transcript_(transcript), padSize_(padSize) {}
  virtual ~Channel() = default;

  Transcript& transcript() const { return transcript_; }
  const Field& field() const { return transcript_.field(); }

  /// A hidden v arrives as v + pad[i], for a fresh i.
  virtual Value receive(Secrecy secrecy);
  Element challenge() { return transcript_.challenge(); }

  /// a + factor * b.
  Value addScaled(const Value& a, const Element& factor, const Value& b);
  Value add(const Value& a, const Value& b) { return addScaled(a, field().one(), b); }
  Value subtract(const Value& a, const Value& b) { return addScaled(a, -field().one(), b); }
  Value scale(const Element& factor, const Value& a) { return addScaled(field().zero(), factor, a); }
  Value multiply(const Value& a, const Value& b);
  /// Has the prover say a value in the clear. It must already be uniform.
  Element reveal(const Value& value);
  /// A value in the clear that is not zero is refused with `check` and `reason`.
  void assertZero(const Value& value, Check check, const std::function<std::string()>& reason);

  /// Every constraint so far, merged by fresh challenges: <weights, pad> = total.
  struct PadClaim {
    Table weights;
    Element total;
  };
  PadClaim mergeConstraints();

protected:
  /// The prover's channel works out and sends these two before it receives them.
  virtual Value receiveProduct(const Value& a, const Value& b);
  virtual Element receiveRevealed(const Value& value);

  /// Pad entry `entry`; or else form `a`, if any, plus `factor` times form `b`.
  struct Form {
    int64_t entry = Value::noForm, a = Value::noForm, b = Value::noForm;
    Element factor;
  };
  const std::vector<Form>& forms() const { return forms_; }
  uint64_t nextPadEntry() const { return padUsed_; }

private:
  Value withFreshEntry(const Element& known);

  Transcript& transcript_;
  uint64_t padSize_, padUsed_ = 0;
  std::vector<Form> forms_;
  std::vector<Value> constraints_;
};

} // namespace spc::argument
