#pragma once

#include <socle/problems/components/component.h>
#include <socle/problems/results/peaks/memory.h>

#include <span>
#include <vector>

/// The extremes of the fields that components offer, and their means over discs.
namespace socle::peaks {

/// A component in some states, of which sums are reported.
struct Offer {
  const Component* component;
  int group;
  std::vector<Solution> states;
  std::vector<field::Outlook> outlooks;  ///< for each sum, if it is a flat body
};

struct Request {
  const model::Model& model;
  const model::Connections& connections;
  const Communicator& communicator;
  const Matrix& factors;  ///< a row for each state, and a column for each sum
  Memory& memory;
};

/// Gives the snapshot of each sum its peaks, spans and foci, and the means at its probes. Collective.
void add_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots);

}  // namespace socle::peaks
