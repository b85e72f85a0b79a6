#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace spc::test {

/// Row-major entries, as representatives around zero.
using Numbers = std::vector<int64_t>;
using NamedNumbers = std::map<std::string, Numbers>;
/// The outputs that a program should give for some inputs, or nothing if its statement is false.
using Truth = std::optional<NamedNumbers>;

/// Whether the inputs should fix every committed hint, or only the outputs.
enum class Hints : uint8_t { AreUnique, MayVary };

/// Proves and verifies the program on these inputs. Then changes every entry of every witness and
/// hint in turn, alone and against its neighbour, both with the other hints kept and with them
/// computed afresh. Describes the first change that passes all asserts although the outputs are not
/// the truth, or although it leaves the inputs alone and alters hints that are unique; else is empty.
std::string findForgery(const std::string& source, const NamedNumbers& inputs,
                        const std::function<Truth(const NamedNumbers&)>& truth,
                        Hints hints = Hints::AreUnique);

} // namespace spc::test
