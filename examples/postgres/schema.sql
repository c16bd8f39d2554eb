-- Your table. Each row is an edge, each site a hypergraph, and each skill a node.
CREATE TABLE volunteers (id integer PRIMARY KEY, site text NOT NULL, skills text[], phone text);

INSERT INTO volunteers VALUES
  (1, 'north', '{keys,first-aid}'),
  (2, 'north', '{spanish}'),
  (3, 'north', '{keys}'),
  (4, 'south', '{first-aid,spanish}'),
  (5, 'south', '{keys}');

-- The sink keeps these two.
CREATE TABLE members (
  hypergraph text, edge text, color bigint, sequence bigint, "definitionOffset" bigint,
  PRIMARY KEY (hypergraph, edge));

CREATE TABLE groups (
  hypergraph text, color bigint, complete boolean, "missingNodes" integer, "definitionOffset" bigint,
  PRIMARY KEY (hypergraph, color));

CREATE VIEW teams AS
  SELECT v.site, m.color, g.complete, array_agg(v.id ORDER BY v.id) AS volunteers
  FROM volunteers v
  JOIN members m ON (m.hypergraph, m.edge) = (v.site, v.id::text)
  JOIN groups g USING (hypergraph, color)
  GROUP BY 1, 2, 3
  ORDER BY 1, 2;
