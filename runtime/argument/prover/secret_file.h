#pragma once

#include "runtime/base/support/buffer.h"

#include <string>

// The container of a committed table's secret, with its count of revealed columns. docs/formats.md
// gives the layout. Every failure is a UserError placed at the path.
namespace spc::argument {

struct SecretContents {
  Bytes secret;
  uint64_t columnsSpent = 0;
};

std::string encodeSecretFile(const SecretContents& contents);
SecretContents decodeSecretFile(std::string_view bytes, const std::string& path);

/// An open secret file. Any number of threads and processes may each have their own on one path.
class SecretFile {
public:
  explicit SecretFile(std::string path);
  SecretFile(const SecretFile&) = delete;
  SecretFile& operator=(const SecretFile&) = delete;
  ~SecretFile();

  Bytes secret() const;
  bool isReadableByOthers() const;
  /// Returns once the count on the disk has grown by `columns`, unless it would then exceed `budget`.
  void spend(uint64_t columns, uint64_t budget) const;

private:
  SecretContents read() const;

  std::string path_;
  int descriptor_;
};

} // namespace spc::argument
