"""Every kind of rule, by the id under which a rule set names it."""

from rules.checks.audit import Audit
from rules.checks.conclusion import Conclusion
from rules.checks.digits import Digits
from rules.checks.higher_certificate import HigherCertificate
from rules.checks.pair import Pair
from rules.checks.peers import Peers
from rules.checks.ratio import Ratio
from rules.checks.repeatability import Repeatability
from rules.checks.stability import Stability
from rules.checks.transfer import Transfer
from rules.checks.verification import Verification
from rules.rule import Rule

RULE_TYPES: dict[str, type[Rule]] = {
    "audit": Audit,
    "digits": Digits,
    "repeatability": Repeatability,
    "stability": Stability,
    "verification": Verification,
    "verification.transfer": Transfer,
    "verification.peers": Peers,
    "verification.pair": Pair,
    "verification.higher_certificate": HigherCertificate,
    "ratio": Ratio,
    "conclusion": Conclusion,
}
