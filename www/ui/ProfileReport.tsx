// What an imported profile did and did not carry over, with the choice among a bundle's presets.
// What the site has locked is listed with the keys that the engine could not carry.

import type { JSX } from "preact";
import { flatten } from "../common/flat";
import { site } from "../site/site";
import type { Profile } from "../state/profile";
import { Fold } from "./Fold";
import { IconButton } from "./Icon";
import { Select } from "./Select";

export function ProfileReport({ profile }: { profile: Profile }): JSX.Element | null {
  const report = profile.report.value;
  if (!report) return null;
  const locked = Object.entries(flatten(report.settings)).filter(([key]) =>
    site.rules.slice.isLocked(key),
  );
  const notCarried = [
    ...locked.map(([key, value]) => ({
      key,
      value: JSON.stringify(value),
      reason: "This site has locked it.",
    })),
    ...report.notCarried,
  ];
  return (
    <section aria-label="Imported profile">
      <div class="heading">
        <h2>Imported profile</h2>
        <IconButton icon="close" label="Close the report" onClick={() => profile.closeReport()} />
      </div>
      {report.presets.map(({ kind, names, chosen }) => (
        <Select
          key={kind}
          label={`Its ${kind} preset`}
          value={chosen ?? ""}
          choices={names.map((name) => [name, name])}
          onChange={(name) => profile.choose(kind, name)}
        />
      ))}
      {report.warnings.map((warning) => (
        <p class="message warning spaced" key={warning}>
          {warning}
        </p>
      ))}
      {notCarried.length === 0 ? (
        <p class="help">Everything in it was carried over.</p>
      ) : (
        <Fold title="Not carried over" count={notCarried.length} lazy>
          <dl class="not-carried">
            {notCarried.map(({ key, value, reason }) => (
              <div key={key}>
                <dt title={value}>
                  {key} = {value}
                </dt>
                <dd class="help">{reason}</dd>
              </div>
            ))}
          </dl>
        </Fold>
      )}
    </section>
  );
}
