#pragma once

#include "runtime/base/host/output_file.h"

#include <list>
#include <vector>

namespace spc::host {

/// All that one command writes. None of it may be a file that the command reads, or be written twice,
/// however the names are spelled. Throws UserError.
class OutputFiles {
public:
  /// Tells of a file that the command reads, before or after `create`.
  void protect(const std::string& input);
  OutputFile& create(const std::string& path, OutputFile::Access access = OutputFile::Access::Ordinary,
                     OutputFile::Existing existing = OutputFile::Existing::Replace);
  /// No file appears unless all could be written.
  void publish();

private:
  std::vector<std::string> inputs_;
  std::list<OutputFile> files_;
};

} // namespace spc::host
