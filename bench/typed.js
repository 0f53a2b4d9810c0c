// Asks the type of what each range statement ranges over.
export default ({ source }, { j, stats }) => {
  const root = j(source);
  root.find("range_clause").forEach((clause) => stats(root.typeOf(clause.field("right"))?.kind ?? "unknown"));
};

export const needsTypes = true;
export const includeGenerated = true;
