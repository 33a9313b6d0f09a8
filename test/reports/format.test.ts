import { toCsv } from '../../src/reports/csv.ts';
import { FORMATS, significant } from '../../src/reports/format.ts';

test.each([
  [0, '0'],
  [0.03549, '0.035'],
  [2, '2.0'],
  [9.96, '10'],
  [35.4, '35'],
  [1234.6, '1,235'],
  [-0.256, '−0.26'],
])('%d to two digits is %s', (value, shown) => {
  expect(significant(value)).toBe(shown);
});

test('a change has its sign, unless it rounds to nothing', () => {
  expect([12.4, -12.4, 0.3, -0.3].map(FORMATS.change)).toEqual(['+12', '−12', '0', '0']);
});

test.each([
  ['=1+1', "'=1+1"],
  [' @x', "' @x"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  [-1, '-1'],
  ['a;b', '"a;b"'],
  ['a\n"b"', '"a\n""b"""'],
  [null, ''],
])('the cell %j is %j in CSV', (cell, written) => {
  const table = { columns: [{ name: 'cell', type: 'string' }], rows: [{ cell }], notes: [] };
  expect(toCsv(table)).toBe(`\uFEFFcell\r\n${written}\r\n`);
});
