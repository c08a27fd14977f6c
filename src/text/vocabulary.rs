//! The commonest words of songs, by which languages are told apart and syllables are joined.

use std::collections::HashSet;
use std::sync::LazyLock;

/// What marks a language.
pub struct Vocabulary {
    pub code: &'static str,
    /// In lower case. A set phrase is written as one word.
    words: &'static str,
    /// Letters that its words often have and others' seldom do. `#` is the edge of the word.
    pub marks: &'static str,
}

impl Vocabulary {
    pub fn has(&self, word: &str) -> bool {
        static WORDS: LazyLock<HashSet<(&str, &str)>> = LazyLock::new(|| {
            let words = |it: &'static Vocabulary| it.words.split(' ').map(|word| (it.code, word));
            FOREIGN.iter().chain([&ENGLISH, &NEUTRAL]).flat_map(words).collect()
        });
        WORDS.contains(&(self.code, word))
    }
}

/// Scat, solfège, names and cries, which are sung in any language.
pub static NEUTRAL: Vocabulary = Vocabulary {
    code: "",
    words: "a e i o u ah oh eh uh ooh aah oo ee la le li lo lu da de di do du na ne ni no nu ba be \
        bi bo bu ma me mi mo mu pa pe pi po pu ta te ti to tu ra re ri ro ru fa fi fo sa se si so \
        su sol ut ha he hi ho hu ka ga wa wo ya yo za va sha cha tra dum bum pum rum bop wop doo \
        dee bee boo loo lee shoo hey hoo woo whoa yeah nah dah lah lai lei nai din don dan ding \
        dong dang bang ling ring tum tam ram bam pom mm hmm amen hallelujah halleluja alleluia \
        aleluya hosanna maria gloria santa lucia anna rosa bella mama mamma papa jesus san los \
        las angeles del rio mia nina lola donna dona cecilia laura luna stella aurora victoria \
        angela regina carmen dolores mario von van der ole",
    marks: "",
};

pub static ENGLISH: Vocabulary = Vocabulary {
    code: "en",
    words: "the and of to in is it you that was for on are with as his they at be this have from \
        or one had by but not what all were we when your can said there an each which she do how \
        their if will up out many then them these so some her would make like him into time has \
        look two more go see no way could my than been who its now long down day did get come made \
        may over new only little know me back give most very after our just name good man say \
        great where through much before right too old any tell want show also around small us \
        again here why am i a he love heart night light sing song baby never ever away home life \
        world eyes dream sweet lord god king star sky sun moon thee thou thy shall let feel need \
        hold take don't i'm it's can't you're i'll gonna wanna die war son men ten red hat den \
        mine fine pain rain still hand land wind warm wild fire yes dear holy grace praise joy \
        happy morning hello here's sin con pour chin cat dog run fun pan tan sang shine made",
    marks: "ght #wh ing# ould ay# ly# ness# ow# 's# n't#",
};

/// Where two fit as well, the first is taken.
#[rustfmt::skip]
pub static FOREIGN: &[Vocabulary] = &[
    Vocabulary {
        code: "la",
        words: "et in est non ad cum qui quae quod quia quam quoniam ut sed per pro de ex ab sub \
            super te me nos vos nobis vobis tibi mihi tu ego eius ejus eum eis meus mea meum meam \
            meae tuus tua tuum tuam tuae tui tuis suo suum noster nostra nostri nostrum nostrae \
            es sunt erat sit nunc semper sicut ecce omnes omnia omnis omnium deus dei deo deum \
            dominus domine domini domino dominum christe christus christi christum jesu iesu \
            kyrie eleison ave avemaria maria gratia plena tecum benedictus benedicta mulieribus \
            fructus ventris sancta sanctus sancto sancti sanctum mater pater patris patri filius \
            filio filii filium spiritus spiritu spiritui gloria excelsis terra pax pacem dona \
            hominibus bonae voluntatis laudamus laudate agnus tollis peccata mundi miserere credo \
            unum caeli coeli caelum caelis requiem aeternam lux perpetua luceat dies irae illa \
            salve salveregina regina vita ora mortis hora verum corpus natum virgine virgo \
            magnificat anima magnum mysterium veni venite adeste fideles adoremus stabat dolorosa \
            panis angelicus ubi caritas amor ibi locus iste factus cantate canticum novum gaudete \
            gaudeamus igitur hodie natus puer rex saecula saeculorum sabaoth pleni venit nomine \
            lacrimosa jubilate exsultate tantum ergo cervus desiderat fontes aquarum ita pie \
            donanobis tedeum ofortuna vobiscum dixit nomen verbum caro hoc haec atque enim",
        marks: "orum# arum# ibus# ae# æ ǽ tur# unt# mus# ntur tio# tiam# tatis# que# um# it# ii#",
    },
    Vocabulary {
        code: "it",
        words: "il lo la i gli le un una uno di del della dello dei delle degli al alla allo ai \
            alle dal dalla nel nella nei sul sulla col con per tra fra che chi non più è e ed ma \
            se come quando dove perché perchè così già mai sempre ancora ancor ogni tutto tutti \
            tutta tutte questo questa quel quella io tu lui lei noi voi mi ti si ci vi ne me te \
            mio mia miei mie tuo tua tuoi suo sua sono sei siamo ho hai ha hanno era sarà fa può \
            vuoi voglio amore amor cuore cuor core cor caro cara bene ben bello bella bel dolce \
            vita morte morir sole cielo ciel mare notte giorno occhi anima alma senza sopra sotto \
            solo sola tanto poco molto pietà lascia lasciate piango pianga sorte libertà sospiri \
            pensiero dorma nessun vento fiore fiori canto canta donna mobile addio ciao buona \
            buon grazie signore terra tempo casa sera oggi qui là anche nostro nostra due dolore \
            credimi languisce almen verso dopo prima ch'io l'amor d'amor d'amore c'è osolemio",
        marks: "zion cch ggi gli zz cci sci ò ì ù à# ssim tt[aeio]# ell[aeio]# ll' ch' gn[aeio]# iamo# cq",
    },
    Vocabulary {
        code: "es",
        words: "el la los las un una unos de del al y e o en con por para sin sobre que qué quien \
            como cómo cuando donde dónde porque pero si sí no ya más muy tan todo toda todos todas \
            nada nunca siempre yo tú él ella nosotros me te se le lo nos mi mis tu tus su sus mí \
            es soy eres son está estoy estás están era fue hay ha he tengo tiene quiero quieres \
            voy va vamos ven viene vienen bajo ser amor corazón vida alma cielo cielito lindo linda noche día días sol \
            luna mar ojos agua tierra luz canta cantar llores canción mucho bésame beso feliz \
            navidad cumpleaños señor dios niño niña madre mujer hombre tiempo casa aquí hoy \
            mañana este esta ese esa eso bien buenos buenas hola adiós gracias paz hasta desde \
            entre cada nuestro nuestra contigo conmigo dulce flor viento sueño también otra dos",
        marks: "ñ ción ón# ía# ías# dad# #ll á í ó ú iendo# ado# ido# ados# emos# amos# ue[lnrv] aba# ez#",
    },
    Vocabulary {
        code: "de",
        words: "der die das den dem des ein eine einen einem einer eines und oder aber doch denn \
            nicht nichts kein keine ich du er sie es wir ihr mich dich sich mir dir uns euch ihm \
            ihn mein meine meinen meinem meiner dein deine deinen deinem deiner sein seine ist \
            sind bin bist war hat habe hab haben wird werden will kann muss muß soll in im an am \
            auf aus bei mit nach von vom vor zu zum zur für über unter durch um ohne wie wo was \
            wer wenn als da dass daß so auch noch nur nun schon sehr immer wieder nie hier dort \
            alle alles ach ja nein herz herzen liebe lieb lieben nacht tag stille heilige himmel \
            erde sonne mond sterne wald wasser welt leben tod gott herr freude schöner schön gute \
            guten gut abend morgen augen seele lied lieder blumen kind schlaf schlafe ruh singen \
            kommt komm geht sah steht weiß frühling tochter vater mutter tannenbaum röslein \
            heute ganz mehr viel zeit traum leise licht unser diese dieser wohl",
        marks: "ß ä ö ü sch cht lich ung# ungen# keit heit tz pf #zw chen# [lt]en# ei[nt]en# eh[nrl] ah[nrl]",
    },
    Vocabulary {
        code: "ja",
        words: "wa ga wo no ni to de mo wo ka yo ne kara made watashi anata kimi boku bokura ore \
            kokoro sakura yume sora hana hikari namida koi ai kaze hoshi tsuki yoru asa ame yuki \
            umi yama kawa haru natsu aki fuyu uta koe sekai mirai ima kyou ashita itsumo itsuka \
            zutto kitto motto mada kono sono ano kore sore koko doko nani desu masu suru shite \
            iru aru nai naka hito hitori futari toki suki daisuki aishiteru arigatou arigato \
            sayonara sayounara konnichiwa ohayou furusato yayoi kagiri miwatasu dake demo naru",
        marks: "tsu ky[aou] ry[aou] shit[ae] masu# [kst]ute# tte# kke ō ū",
    },
    Vocabulary {
        code: "zh",
        words: "wo ni ta de le shi bu zai you zhe na ge men women nimen hao nihao ai xin xiang \
            yi yige ren tian yue liang yueliang hua feng yu shui shan zhong guo zhongguo mei meili \
            xiao da lai qu shuo kan ting chang zhi dao zhidao shen shenme qing wen duo ji fen dai \
            biao xie xiexie jian zaijian peng pengyou sheng ri kuai kuaile zhu jia meng yong yuan \
            hui neng yao jiu dou hen gei rang xiang qian chun qiu xing guang ming zhao moli",
        marks: "#zh #x[iu] #qi iang uang iong iao #[cz]uo #[cz]ui",
    },
    Vocabulary {
        code: "fr",
        words: "le la les un une des du de au aux et ou où est sont suis je tu il elle nous vous \
            ils me te se moi toi lui mon ma mes ton ta tes son sa ses notre votre ce cette ces qui \
            que quoi ne pas plus rien dans sur sous pour par avec sans mais comme quand si tout \
            tous toute bien très toujours jamais encore amour coeur cœur nuit jour ciel vie yeux \
            âme belle beau doux douce fleur fleurs soleil lune clair ami frère dormez sonnez \
            enfants allons c'est j'ai n'est qu'il l'amour d'un d'une j'aime fait être était deux",
        marks: "ê â î û ç œ eau eux# aux# oux# ais# ait# oi[rsxt] ez# #qu' #j' ée ère",
    },
    Vocabulary {
        code: "pt",
        words: "o a os as um uma de do da dos das no na nos em ao com por para sem que não sim eu \
            você ele ela meu minha teu tua seu sua é são sou está foi tem mais muito quando como \
            onde tudo nada coração amor vida saudade noite dia céu mar olhos lua coisa linda \
            cheia graça olha vem pra mim isso também quero deus meus",
        marks: "ã õ ç ê lh nh[ao] ção",
    },
    Vocabulary {
        code: "nl",
        words: "de het een en van ik je jij hij zij wij ze mijn jouw zijn haar ons is ben bent was \
            heb heeft niet geen dat die dit wat op in aan met voor naar uit bij als maar ook nog \
            er zo wel mij jou hart liefde nacht dag altijd nooit alle daar waar komt gaat zal",
        marks: "ij aa[rtnlk] oe[kdt] ui[st] sje",
    },
    Vocabulary {
        code: "sv",
        words: "och att jag du han hon vi det den en ett är var har inte som på av för med till \
            från om min mitt din ditt mig dig sig så när där här men kan ska skall vill alla \
            hjärta kärlek natt dag sol himmel över gamla fria nu",
        marks: "å ä ö #hj #lj",
    },
    Vocabulary {
        code: "da",
        words: "og at jeg du han hun vi det den en et er var har ikke som på af av for med til \
            fra om min mit din dit mig dig meg deg så når der her men kan skal vil hvor hvad",
        marks: "ø å æ #hv",
    },
    Vocabulary {
        code: "fi",
        words: "ja on ei se että oli minä sinä hän me kun niin kuin mutta jos nyt vain olen olet \
            minun sinun mun sun maa yö sydän rakkaus kaikki suomi oi tämä",
        marks: "ää yy ssä# ssa# llä# kk uu ään#",
    },
    Vocabulary {
        code: "cs",
        words: "a se na je to že v ve z do jsem jsi jsou byl ale jak když kde co já ty my můj má \
            moje tvůj mě mi ti tak už jen ještě není láska srdce noc den voda nebi domov",
        marks: "ř ě ů č š ž ý ň",
    },
    Vocabulary {
        code: "pl",
        words: "i w z na się nie to jest że do jak ale co ja ty my mój moja moje twój mnie ci tak \
            już tylko jeszcze czy gdy kiedy dla od po przez miłość serce noc dzień sto lat niech nam",
        marks: "ł ą ę ś ż ź ć ń rz[ye] cz szcz",
    },
    Vocabulary {
        code: "hu",
        words: "a az és hogy nem egy is van volt én te ő mi meg de ha csak már még mint vagy vagyok \
            nincs minden szív szerelem isten ég éj nap szép kis itt ott magyar",
        marks: "ő ű sz gy cs zs ny[aeio]",
    },
    Vocabulary {
        code: "ro",
        words: "și în de la cu pe nu că un o este sunt eu tu el ea mea meu din mai ce să te mă",
        marks: "ă ș ț",
    },
    Vocabulary {
        code: "tr",
        words: "bir ve bu ben sen ne için gibi çok var yok beni seni bana sana aşk benim değil",
        marks: "ğ ı ş",
    },
];
