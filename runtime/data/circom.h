#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

// The container of Circom's .r1cs and .wtns files: a signature of four letters, a version, a number of
// sections, and then each section's type, size and bytes. All numbers are little-endian.
namespace spc::data {

/// Reads through one part of a file. Every failure is a UserError that names the byte at fault.
class CircomCursor {
public:
  /// `part` is a view into `file`, and messages call it `name`.
  CircomCursor(std::string_view file, std::string_view part, std::string_view name, const std::string& path)
      : file_(file), rest_(part), last_(part), name_(name), path_(path) {}

  // `what` names the thing to be read, in case the part ends first.
  std::string_view take(uint64_t count, std::string_view what);
  /// Of at most 8 bytes.
  uint64_t word(unsigned bytes, std::string_view what);
  mpz_class element(unsigned bytes, std::string_view what);

  void expectEnd();
  /// At what was read last.
  [[noreturn]] void fail(const std::string& message) const;

private:
  std::string_view file_, rest_, last_, name_;
  const std::string& path_;
};

struct CircomKind {
  /// Also the ending of the file's name.
  std::string_view signature;
  /// Versions count from 1.
  uint64_t newestVersion;
  /// The sections that a file must have exactly once, by type, with their names for messages.
  std::map<uint32_t, std::string_view> sections;
};

/// All the sections of a file, by type.
std::multimap<uint32_t, CircomCursor> readCircomSections(std::string_view bytes, const std::string& path,
                                                         const CircomKind& kind);

} // namespace spc::data
