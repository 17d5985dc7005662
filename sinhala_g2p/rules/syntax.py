from sinhala_g2p.rules.alphabet import BOUNDARY as BOUNDARY  # moved
from sinhala_g2p.rules.alphabet import Alphabet as Alphabet  # moved
from sinhala_g2p.rules.lexicon_entry import LexiconEntry as LexiconEntry  # moved
from sinhala_g2p.rules.rule_set import RuleSet as RuleSet  # moved
from sinhala_g2p.rules.tables import Integers as Integers  # moved
from sinhala_g2p.rules.tables import RuleTables as RuleTables  # moved
