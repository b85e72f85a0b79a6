#pragma once

#include "runtime/argument/sumcheck/channel.h"

namespace spc::argument {

class Party;

/// A told value, plus a sum of public multiples of products of two hidden values.
struct Quadratic {
  static constexpr int64_t none = -1;

  Quadratic(const Told& linear, int64_t node = none) : linear(linear), node(node) {}
  bool isHidden() const { return linear.isHidden() || node != none; }

  Told linear;
  /// The sum, as an index into Products::nodes.
  int64_t node = none;
};

/// Lets the walk multiply hidden values. It puts off each check that has a product in it, and proves them all
/// together, as products.cpp explains.
class Products {
public:
  /// Unless they are shared, the channel proves each product as it comes.
  Products(Channel& channel, Party& party, bool areShared)
      : channel_(channel), party_(party), areShared_(areShared) {}

  Channel& channel() const { return channel_; }

  /// a + factor * b.
  Quadratic addScaled(const Quadratic& a, const Element& factor, const Quadratic& b);
  Quadratic multiply(const Told& a, const Told& b);
  /// If both are hidden, one that has products is first replaced by the prover's word for it.
  Quadratic multiply(Quadratic& a, Quadratic& b);
  /// Replaces a value that has products by the prover's word for it, and holds the prover to that.
  void makeLinear(Quadratic& value);
  /// A value in the clear that is not zero is refused with `reason`.
  void assertZero(const Quadratic& value, const std::function<std::string()>& reason);

  /// Reduces all that was put off to two of the channel's constraints.
  void settle();

  /// One product; or else node `a`, if any, plus `factor` times node `b`.
  struct Node {
    int64_t product = Quadratic::none, a = Quadratic::none, b = Quadratic::none;
    Element factor;
  };
  const std::vector<Node>& nodes() const { return nodes_; }
  /// By product.
  const std::vector<std::pair<Told, Told>>& factors() const { return factors_; }

private:
  /// The weight of each product in the sum.
  Elements weightsIn(int64_t sum) const;

  Channel& channel_;
  Party& party_;
  bool areShared_;
  std::vector<Node> nodes_;
  std::vector<std::pair<Told, Told>> factors_;
  /// What is still to be shown zero.
  std::vector<Quadratic> zeros_;
};

} // namespace spc::argument
