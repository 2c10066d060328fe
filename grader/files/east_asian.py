"""Whether bytes that name no encoding are Chinese, Japanese or Korean, and in which code page.

Three names are too few for the usual detectors, and are often valid in four code pages. So each reading is scored by
how surprising its characters are in a roster or an answer file, roughly in bits, and the least surprising one wins.
"""

import re
from typing import NamedTuple


class _Language(NamedTuple):
    """Each standard puts its everyday characters in one range of codes, `everyday`."""

    surnames: str
    frequent: str
    everyday: tuple[int, int]


_SIMPLIFIED = _Language(
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪范"
    "金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严武戴莫孔向汤",
    "伟芳娜秀英敏静丽强磊军洋勇艳杰娟涛明超兰霞平刚桂华玉萍红玲芬燕春文辉建国志海云鹏飞宇浩然子涵欣怡梓轩博雨佳思嘉一晨婷雪"
    "慧俊晓小天琪泽瑞阳鑫凯斌波峰丹梅琳颖晶倩成东永德新家学号姓名班级邮箱作业第题答案解热量温度传的是为所以得",
    (0xB0A1, 0xD7F9),
)
_TRADITIONAL = _Language(
    "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高潘簡朱鍾游彭詹胡施沈余盧梁趙顏柯翁魏孫戴范方宋鄧杜傅侯曹薛"
    "丁卓馬董唐温蔣石姚馮",
    "家志明俊傑建宏豪文雄偉淑芬惠美玲雅婷麗華怡君宗翰冠宇承恩柏彥廷佳欣詩涵慧娟秀英靜宜庭瑋國榮德信哲子心儀筱佩芳玉嘉安小"
    "學號姓名班級郵件作業第題答案解熱量溫度傳的是為所以得",
    (0xA440, 0xC67E),
)
_JAPANESE = _Language(
    "佐鈴高田伊渡山中小加吉松井木林斎清森池橋阿石前藤後近村遠青坂福太西岡三原金長竹和上柴酒工横宮内安谷大丸今河武杉平野菊久",
    "辺本口水崎部川下島井郎子美一二健翔直樹裕香真由陽花結衣愛優介也雄夫明洋智恵里奈千亮拓哉浩幸彩葵蓮斗人之輔"
    "学籍番号氏名前課題問答解熱量温度伝",
    (0xB0A1, 0xCFD3),
)
_KOREAN = _Language(
    "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민진나지엄채원천방공현함변염여추도소석선설",
    "준예은영수호연희훈재승동미경혜숙자순철상태아빈건시다인기용광종병명옥환식규범혁욱림율린화근찬형람보세효길"
    "학번름과제답열량온는을를의에니입",
    (0xB0A1, 0xC8FE),
)
# Each code page has its language, and the encoding in which that language's range of codes is given.
_CODE_PAGES = {
    "gb18030": (_SIMPLIFIED, "gb2312"),
    "cp950": (_TRADITIONAL, "big5"),
    "cp932": (_JAPANESE, "euc_jp"),
    "cp949": (_KOREAN, "euc_kr"),
    "euc_jp": (_JAPANESE, "euc_jp"),
}
_SAMPLE_BYTES = 3_000
_FOREIGN_WORD = re.compile(rb"[\x00-\x7f]{0,3}(?:[\x80-\xff][\x00-\x7f]{0,3})+")
_IN_CONTEXT = re.compile(r"(?<=(.)(.))([^\x00-\x7f])(?=(.))", re.DOTALL)
_SIGNS = frozenset("°℃℉×÷·・²³±≈≒−－–—µμΔ△πσελρΩ∞∴→㎡‘’“”…£€\xa0\u3000，。、：；（）＝．")
_WESTERN_SIGNS = frozenset("ºª¹½¼¾•«»„¿¡´§©®™‰†")
_FREQUENT_LETTERS = frozenset("аеиноврлстмкاليمنروبدعحسه")
# The lead that an East Asian reading needs, as most files in a code page are not in one of these.
_MARGIN = 3
_ODD = 24


def code_page(data: bytes, rival: str) -> str:
    """The East Asian code page that reads better than `rival`, a code page of single bytes, or else that one.

    >>> code_page("王伟 27 ℃".encode("gbk"), "cp1252"), code_page("Zoë 27 °C".encode("cp1252"), "cp1252")
    ('gb18030', 'cp1252')
    """
    sample = b"\n".join(_FOREIGN_WORD.findall(data[:200_000]))[:_SAMPLE_BYTES]
    surprises = {rival: _surprise(sample, rival), **{name: _surprise(sample, name) + _MARGIN for name in _CODE_PAGES}}
    return min(surprises, key=surprises.__getitem__)


def _surprise(sample: bytes, name: str) -> int:
    total = 0
    for earlier, before, character, after in _IN_CONTEXT.findall(f"  {sample.decode(name, 'replace')} "):
        if character in "°℃" and (earlier + before).rstrip()[-1:].isdigit():
            total += 1
        elif character in _SIGNS or (character in _WESTERN_SIGNS and name == "cp1252" and before.isascii()):
            total += 6
        elif not character.isalpha():
            total += _ODD if name in _CODE_PAGES else _ODD * 2 // 3
        elif name in _CODE_PAGES:
            total += _of_a_syllable(character, before, *_CODE_PAGES[name]) + 6 * _touches_latin(before, after)
        else:
            total += _of_a_letter(character, before, after)
    return total


def _touches_latin(*neighbours: str) -> bool:
    return any(neighbour.isascii() and neighbour.isalpha() for neighbour in neighbours)


def _of_a_syllable(character: str, before: str, language: _Language, standard: str) -> int:
    if character in language.surnames:
        return 8 if before.isalpha() else 5
    if character in language.frequent:
        return 8
    if language is _JAPANESE and ("ぁ" <= character <= "ー" or character == "々"):
        return 8
    if "ｦ" <= character <= "ﾟ":
        # Half-width kana take one byte, so any stray byte reads as one. Real ones come in words.
        return 6 if "ｦ" <= before <= "ﾟ" else 16
    code = int.from_bytes(character.encode(standard, "ignore"))
    first, last = language.everyday
    if first <= code <= last:
        return 13
    # The rarer ideographs follow the everyday ones. Korean names are now seldom written in them.
    return 17 if last < code <= 0xFFFF and language is not _KOREAN else _ODD


def _of_a_letter(character: str, before: str, after: str) -> int:
    """In a code page of single bytes, East Asian text is a jumble of cases and alphabets."""
    is_misplaced_capital = character.isupper() and before.isalpha() and not (before.isupper() and not after.islower())
    is_latin = character < "\u0370"
    if is_latin:
        usual = 5 if _touches_latin(before, after) else 12
    else:
        usual = (4 if character.lower() in _FREQUENT_LETTERS else 6) + 8 * _touches_latin(before, after)
    return usual + 8 * is_misplaced_capital
