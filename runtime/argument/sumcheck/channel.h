#pragma once

#include "runtime/argument/sumcheck/transcript.h"

#include <functional>

namespace spc::argument {

/// A value that the prover has told the verifier: `known`, less a linear form in the pad if hidden.
struct Told {
  static constexpr int64_t noForm = -1;

  Told() = default;
  Told(const Element& known, int64_t form = noForm) : known(known), form(form) {}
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
  virtual Told receive(Secrecy secrecy);
  Element challenge() { return transcript_.challenge(); }

  /// a + factor * b.
  Told addScaled(const Told& a, const Element& factor, const Told& b);
  Told add(const Told& a, const Told& b) { return addScaled(a, field().one(), b); }
  Told subtract(const Told& a, const Told& b) { return addScaled(a, -field().one(), b); }
  Told scale(const Element& factor, const Told& a) { return addScaled(field().zero(), factor, a); }
  Told multiply(const Told& a, const Told& b);
  /// Has the prover say a value in the clear. It must already be uniform.
  Element reveal(const Told& value);
  /// A value in the clear that is not zero is refused with `check` and `reason`.
  void assertZero(const Told& value, Check check, const std::function<std::string()>& reason);

  /// Every constraint so far, merged by fresh challenges: <weights, pad> = total.
  struct PadClaim {
    WritableTable weights;
    Element total;
  };
  PadClaim mergeConstraints();

protected:
  /// The prover's channel works out and sends these two before it receives them.
  virtual Told receiveProduct(const Told& a, const Told& b);
  virtual Element receiveRevealed(const Told& value);

  /// Pad entry `entry`; or else form `a`, if any, plus `factor` times form `b`.
  struct Form {
    int64_t entry = Told::noForm, a = Told::noForm, b = Told::noForm;
    Element factor;
  };
  const std::vector<Form>& forms() const { return forms_; }
  uint64_t nextPadEntry() const { return padUsed_; }

private:
  Told withFreshEntry(const Element& known);

  Transcript& transcript_;
  uint64_t padSize_, padUsed_ = 0;
  std::vector<Form> forms_;
  std::vector<Told> constraints_;
};

} // namespace spc::argument
